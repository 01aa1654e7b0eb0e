using System.Globalization;
using System.Xml;
using MsiMonitor.Spectra.Imzml.Arrays;

namespace MsiMonitor.Spectra.Imzml;

/// <summary>
/// Steps through the elements of an .imzML by their local names. Attribute values are read into one buffer,
/// so that the millions of parameters in a large file allocate nothing.
/// </summary>
internal sealed class ImzmlCursor : IDisposable
{
    private readonly XmlReader _xml;
    private readonly XmlLimits _limits;
    private readonly char[] _value = new char[256];

    public ImzmlCursor(Stream stream, XmlLimits limits)
    {
        _limits = limits;

        // Seeded with the literals that callers compare against, which makes a match a comparison of references.
        var names = limits.NewNameTable();
        foreach (var name in (string[])["cvParam", "accession", "value", "name", "ref", "referenceableParamGroupRef", "binaryDataArray"])
        {
            names.Add(name);
        }

        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            CheckCharacters = false,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
            IgnoreWhitespace = true,
            CloseInput = true,
        };
        var context = new XmlParserContext(names, new AnyPrefix(names), null, XmlSpace.None);
        _xml = XmlReader.Create(new ImzmlText(stream, limits), settings, context);
    }

    public string Name { get; private set; } = "";

    /// <summary>How many elements enclose the current one.</summary>
    public int Depth { get; private set; }

    /// <summary>
    /// Moves to the next element inside the one at <paramref name="depth"/>, where the cursor is or has been. False at its end.
    /// </summary>
    /// <exception cref="XmlException">The XML is malformed or cut off.</exception>
    /// <exception cref="UnusableInputException">It exceeds one of the <see cref="XmlLimits"/>.</exception>
    public bool MoveWithin(int depth)
    {
        _xml.MoveToElement();
        if (_xml.NodeType == XmlNodeType.Element && Depth == depth && _xml.IsEmptyElement)
        {
            return false;
        }

        while (_xml.Read())
        {
            var node = _xml.NodeType;
            if (node == XmlNodeType.Element)
            {
                (Name, Depth) = (_xml.LocalName, _xml.Depth);
                _limits.CountElement(Depth);
                return true;
            }

            if (node == XmlNodeType.EndElement && _xml.Depth == depth)
            {
                return false;
            }
        }

        return false;
    }

    /// <summary>Moves to the next element at any depth. False at the end of the root, whatever may follow it.</summary>
    public bool MoveNext() => MoveWithin(Name.Length == 0 ? -1 : 0);

    /// <summary>An attribute's value, empty if it is absent. Valid until the next call.</summary>
    public ReadOnlySpan<char> Peek(string attribute)
    {
        for (var found = _xml.MoveToFirstAttribute(); found; found = _xml.MoveToNextAttribute())
        {
            if (_xml.LocalName == attribute)
            {
                return _value.AsSpan(0, _xml.ReadValueChunk(_value, 0, _value.Length)).Trim();
            }
        }

        return [];
    }

    /// <summary>An attribute's value as a number, NaN if it is absent or is none.</summary>
    public double Number(string attribute) => ParseNumber(Peek(attribute));

    /// <summary>An attribute's whole value, null if it is absent or blank.</summary>
    public string? Text(string attribute) =>
        _xml.GetAttribute(attribute) is { } value && ImzmlText.Unescape(value) is { Length: > 0 } text ? text : null;

    /// <summary>The current cvParam. One without a usable accession has the term <see cref="CvTerm.None"/>.</summary>
    public CvParam Param()
    {
        var term = ParseAccession(Peek("accession"));
        return term switch
        {
            CvTerm.Offset or CvTerm.ArrayLength or CvTerm.EncodedLength or CvTerm.PositionX or CvTerm.PositionY or CvTerm.PositionZ
                or CvTerm.MsLevel => new CvParam(term, Number("value")),
            CvTerm.Profile or CvTerm.Centroid or CvTerm.Float16 or CvTerm.Float32 or CvTerm.Float64 or CvTerm.Int32 or CvTerm.Int64 =>
                new CvParam(TermNamed(Peek("name")) ?? term, double.NaN),
            not (CvTerm.None or CvTerm.NoCompression) when !Codec.ByTerm.ContainsKey(term) && NamesCompression(Peek("name")) =>
                new CvParam(term, double.NaN) { Name = Text("name") },
            _ => new CvParam(term, double.NaN),
        };
    }

    /// <summary>The current cvParam with its texts, at the price of allocating them.</summary>
    public CvParam ParamWithTexts() =>
        Param() with { Number = ParseNumber(Text("value")), Name = Text("name"), Text = Text("value"), Unit = Text("unitAccession") };

    public void Dispose() => _xml.Dispose();

    public static bool NamesCompression(ReadOnlySpan<char> name) => name.Contains("compression", StringComparison.OrdinalIgnoreCase);

    /// <summary>Early writers paired these names with the wrong accession, and it is the name that was meant.</summary>
    private static CvTerm? TermNamed(ReadOnlySpan<char> name) => name switch
    {
        "32-bit float" => CvTerm.Float32,
        "64-bit float" => CvTerm.Float64,
        "32-bit integer" => CvTerm.Int32,
        "64-bit integer" => CvTerm.Int64,
        "positive scan" => CvTerm.PositiveScan,
        "negative scan" => CvTerm.NegativeScan,
        _ => null,
    };

    private static CvTerm ParseAccession(ReadOnlySpan<char> accession) => accession switch
    {
        ['M', 'S', ':', .. var digits] when int.TryParse(digits, NumberStyles.None, null, out var number) => (CvTerm)number,
        ['I', 'M', 'S', ':', .. var digits] when int.TryParse(digits, NumberStyles.None, null, out var number) => (CvTerm)(-number),
        _ => CvTerm.None,
    };

    /// <summary>Accepts exponents, in which R writes large integers, and a decimal comma. NaN for anything else, such as "NA".</summary>
    private static double ParseNumber(ReadOnlySpan<char> text)
    {
        if (long.TryParse(text, NumberStyles.None, null, out var integer))
        {
            return integer;
        }

        Span<char> pointed = stackalloc char[Math.Min(text.Length, 64)];
        text[..pointed.Length].Replace(pointed, ',', '.');
        return double.TryParse(pointed, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
    }

    /// <summary>Lets a prefix such as xsi: pass without its declaration.</summary>
    private sealed class AnyPrefix(XmlNameTable names) : XmlNamespaceManager(names)
    {
        public override string LookupNamespace(string prefix) => base.LookupNamespace(prefix) ?? prefix;
    }
}
