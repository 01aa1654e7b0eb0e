using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Spectra.Imzml;

/// <summary>
/// The characters of an .imzML, cleared of what exporters get wrong and an XML parser may not forgive. All that precedes the root
/// element is dropped, a faulty declaration or a DTD included. Ampersands, which some writers leave unescaped, are hidden from the
/// parser, so that it never meets an entity; <see cref="Unescape"/> restores them in the few texts that are kept.
/// </summary>
internal sealed partial class ImzmlText : TextReader
{
    private const char HiddenAmpersand = '\uE000';
    private const int OpeningLength = 8192;

    /// <summary>A long token enlarges the parser's buffer, and must not buy the next one a longer reach.</summary>
    private const int MaxChunk = 1 << 15;

    private readonly StreamReader _source;
    private readonly XmlLimits _limits;

    public ImzmlText(Stream stream, XmlLimits limits)
    {
        _limits = limits;
        var opening = ReadOpening(stream, null);
        var codePage = DeclaredCodePage(opening);
        opening = codePage is null ? opening : ReadOpening(stream, codePage);
        _source = TextDecoding.Open(stream, codePage);
        _source.ReadBlock(new char[Root().Match(opening).Index]);
    }

    public static string Unescape(string value) => WebUtility.HtmlDecode(value.Replace(HiddenAmpersand, '&')).Trim();

    /// <summary>The only overload that <see cref="System.Xml.XmlReader"/> calls.</summary>
    public override int Read(char[] buffer, int index, int count)
    {
        var read = _source.Read(buffer, index, Math.Min(count, MaxChunk));
        _limits.CountChars(read);
        buffer.AsSpan(index, read).Replace('&', HiddenAmpersand);
        return read;
    }

    protected override void Dispose(bool disposing)
    {
        _source.Dispose();
        base.Dispose(disposing);
    }

    private static string ReadOpening(Stream stream, Encoding? codePage)
    {
        using var reader = TextDecoding.Open(stream, codePage);
        var opening = new char[OpeningLength];
        return new string(opening, 0, reader.ReadBlock(opening));
    }

    /// <summary>
    /// A declared legacy code page, such as Shift_JIS. Western ones are left to the bytes, as they are so often misdeclared.
    /// </summary>
    private static Encoding? DeclaredCodePage(string opening) =>
        Declaration().Match(opening) is { Success: true } match
        && CodePagesEncodingProvider.Instance.GetEncoding(match.Groups[1].Value) is { CodePage: not 1252 } encoding
            ? encoding
            : null;

    [GeneratedRegex("""\A\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)""")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"<(\w+:)?(indexed|i)?mzML[\s>]", RegexOptions.IgnoreCase)]
    private static partial Regex Root();
}
