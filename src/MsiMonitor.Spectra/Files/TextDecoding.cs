using System.Text;
using System.Text.RegularExpressions;

namespace MsiMonitor.Spectra.Files;

/// <summary>
/// Decodes text by what its bytes are, since files misstate their encoding: a byte-order mark, else UTF-16 by its zero bytes,
/// else UTF-8 in which any invalid byte is taken as Windows-1252. That last rule reads both without a pass to tell them apart.
/// </summary>
internal static partial class TextDecoding
{
    private const int BufferBytes = 1 << 16;

    private static readonly string Windows1252 =
        CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString([.. Enumerable.Range(0, 256).Select(code => (byte)code)]);

    private static readonly Encoding Utf8OrWindows1252 = Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Fallback());

    /// <summary>Reads <paramref name="stream"/> from its start, and leaves it open.</summary>
    /// <param name="codePage">The encoding to assume when the bytes show none.</param>
    public static StreamReader Open(Stream stream, Encoding? codePage = null)
    {
        Span<byte> start = stackalloc byte[4];
        stream.Position = 0;
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        var (encoding, markLength) = start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Utf8OrWindows1252, 3),
            [0xFF, 0xFE, 0, 0] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, not 0, 0] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0] => (Encoding.BigEndianUnicode, 0),
            _ => (codePage ?? Utf8OrWindows1252, 0),
        };
        stream.Position = markLength;
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, BufferBytes, leaveOpen: true);
    }

    /// <summary>
    /// Refuses a file whose <paramref name="names"/> were garbled by being taken as Windows-1252. Nothing tells which code page it is in.
    /// </summary>
    public static void RequireLegible(string path, IEnumerable<string> names)
    {
        if (!names.Any(NotWestern().IsMatch))
        {
            return;
        }

        try
        {
            using var file = InputFile.Open(path);
            using var strict = Open(file, new UTF8Encoding(false, throwOnInvalidBytes: true));
            while (strict.Read() >= 0)
            {
            }
        }
        catch (DecoderFallbackException problem)
        {
            throw new UnusableInputException(path, "a name in it is in neither Unicode nor Windows-1252; save the file as UTF-8", problem);
        }
        catch (IOException failure)
        {
            throw InputFile.Explain(path, failure);
        }
    }

    /// <summary>Western words have no three accented letters in a row, nor the signs that the lead bytes of Shift_JIS turn into.</summary>
    [GeneratedRegex(@"[^\x00-\x7F]{3}|[\x80-\x9F‚ƒˆ]")]
    private static partial Regex NotWestern();

    private sealed class Fallback : DecoderFallback
    {
        public override int MaxCharCount => 3;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new FallbackBuffer();
    }

    private sealed class FallbackBuffer : DecoderFallbackBuffer
    {
        private byte[] _bytes = [];
        private int _next;

        public override int Remaining => _bytes.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (_bytes, _next) = (bytesUnknown, 0);
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? Windows1252[_bytes[_next++]] : '\0';

        public override bool MovePrevious() => _next > 0 && --_next >= 0;
    }
}
