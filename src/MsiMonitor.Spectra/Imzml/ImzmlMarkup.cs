using System.Globalization;
using System.Text;
using System.Xml;

namespace MsiMonitor.Spectra.Imzml;

/// <summary>Writes the XML half of an imzML 1.1 pair, with the sections in the order of the mzML schema.</summary>
internal sealed class ImzmlMarkup(string path) : IDisposable
{
    private const string Namespace = "http://psi.hupo.org/ms/mzml";

    private static readonly (string Accession, string Name) Micrometer = ("UO:0000017", "micrometer");

    private readonly XmlWriter _xml = XmlWriter.Create(path, new XmlWriterSettings { Indent = true, Encoding = new UTF8Encoding(false) });

    public void Write(RunHeader header, Guid uuid, string sha1, List<WrittenSpectrum> spectra, Telemetry? telemetry)
    {
        using var root = Open("mzML", ("version", "1.1"));
        List<ScanKind> kinds = [.. spectra.Select(spectrum => spectrum.Kind).Distinct().DefaultIfEmpty(new(1, header.Polarity))];
        WriteFileDescription(uuid, sha1, kinds, spectra);
        WriteGroups(kinds, spectra.Exists(spectrum => spectrum.HasWidths));
        WriteSampleAndSoftware(header);
        WriteScanSettings(header.PixelSizeMicrons, header.DeclaredRaster, spectra);
        WriteInstrumentAndProcessing(header);

        var startedAt = header.StartedAt?.UtcDateTime.ToString("O", CultureInfo.InvariantCulture);
        using var run = Open(
            "run",
            ("id", "run"),
            ("defaultInstrumentConfigurationRef", "instrument"),
            ("sampleRef", "sample"),
            ("startTimeStamp", startedAt));
        foreach (var (name, mean) in telemetry?.Summarize() ?? new Dictionary<string, double>())
        {
            Leaf("userParam", ("name", ImzmlHeader.TelemetryPrefix + name), ("value", mean));
        }

        using var list = Open("spectrumList", ("count", spectra.Count), ("defaultDataProcessingRef", "export"));
        for (var i = 0; i < spectra.Count; i++)
        {
            WriteSpectrum(i, spectra[i], GroupId(kinds.IndexOf(spectra[i].Kind)));
        }
    }

    public void Dispose() => _xml.Dispose();

    private static string GroupId(int kind) => kind == 0 ? "spectrum" : $"spectrum{kind + 1}";

    private void WriteFileDescription(Guid uuid, string sha1, List<ScanKind> kinds, List<WrittenSpectrum> spectra)
    {
        using (Open("cvList", ("count", 3)))
        {
            Leaf("cv", ("id", "MS"), ("fullName", "PSI Mass Spectrometry Ontology"), ("URI", "http://purl.obolibrary.org/obo/ms.obo"));
            Leaf("cv", ("id", "UO"), ("fullName", "Unit Ontology"), ("URI", "http://purl.obolibrary.org/obo/uo.obo"));
            Leaf("cv", ("id", "IMS"), ("fullName", "Mass Spectrometry Imaging Ontology"), ("URI", "https://github.com/imzML/imzML"));
        }

        using var description = Open("fileDescription");
        using var content = Open("fileContent");
        foreach (var isTandem in kinds.Select(kind => kind.IsTandem).Distinct())
        {
            SpectrumType(isTandem);
        }

        foreach (var isProfile in spectra.Select(spectrum => spectrum.IsProfile).Distinct())
        {
            Representation(isProfile);
        }

        Param("IMS:1000031", "processed");
        Param("IMS:1000080", "universally unique identifier", uuid.ToString("B"));
        Param("IMS:1000091", "ibd SHA-1", sha1);
    }

    private void WriteGroups(List<ScanKind> kinds, bool hasWidths)
    {
        using var list = Open("referenceableParamGroupList", ("count", kinds.Count + (hasWidths ? 3 : 2)));
        ArrayGroup("mzArray", "MS:1000514", "m/z array", ("MS:1000040", "m/z"));
        ArrayGroup("intensityArray", "MS:1000515", "intensity array", ("MS:1000131", "number of detector counts"));
        if (hasWidths)
        {
            ArrayGroup("resolutionArray", "MS:1002529", "resolution array", default);
        }

        foreach (var (index, kind) in kinds.Index())
        {
            using var group = Open("referenceableParamGroup", ("id", GroupId(index)));
            SpectrumType(kind.IsTandem);
            Param("MS:1000511", "ms level", kind.MsLevel);
            if (kind.Polarity != Polarity.Unknown)
            {
                Param(kind.Polarity == Polarity.Positive ? ("MS:1000130", "positive scan") : ("MS:1000129", "negative scan"));
            }
        }
    }

    private void ArrayGroup(string id, string accession, string name, (string, string) unit)
    {
        using var group = Open("referenceableParamGroup", ("id", id));
        Param(accession, name, unit: unit);
        Param(id == "mzArray" ? ("MS:1000523", "64-bit float") : ("MS:1000521", "32-bit float"));
        Param("MS:1000576", "no compression");
        Param("IMS:1000101", "external data", "true");
    }

    private void WriteSampleAndSoftware(RunHeader header)
    {
        using (Open("sampleList", ("count", 1)))
        using (Open("sample", ("id", "sample"), ("name", header.Name)))
        {
            ParamIfKnown("MS:1000834", "matrix solution", header.Matrix);
        }

        using var list = Open("softwareList", ("count", 1));
        var version = typeof(ImzmlMarkup).Assembly.GetName().Version?.ToString(3);
        using var software = Open("software", ("id", "MsiMonitor"), ("version", version));
        Param("MS:1000799", "custom unreleased software tool", "MsiMonitor");
    }

    /// <summary>The scan pattern's terms are left out: the order of the spectra shows it, and a guess could be wrong.</summary>
    private void WriteScanSettings(double? pixelSize, Pixel? planned, List<WrittenSpectrum> spectra)
    {
        using var list = Open("scanSettingsList", ("count", 1));
        using var settings = Open("scanSettings", ("id", "scanSettings"));
        Param("IMS:1000042", "max count of pixels x", spectra.Select(spectrum => spectrum.Pixel.X).Append(planned?.X ?? 1).Max());
        Param("IMS:1000043", "max count of pixels y", spectra.Select(spectrum => spectrum.Pixel.Y).Append(planned?.Y ?? 1).Max());
        ParamIfKnown("IMS:1000046", "pixel size (x)", pixelSize, Micrometer);
        ParamIfKnown("IMS:1000047", "pixel size y", pixelSize, Micrometer);
    }

    private void WriteInstrumentAndProcessing(RunHeader header)
    {
        using (Open("instrumentConfigurationList", ("count", 1)))
        using (Open("instrumentConfiguration", ("id", "instrument")))
        {
            Param("MS:1000031", "instrument model", header.Instrument);
            ParamIfKnown("MS:1000529", "instrument serial number", header.SerialNumber);
        }

        using var list = Open("dataProcessingList", ("count", 1));
        using var processing = Open("dataProcessing", ("id", "export"));
        using var method = Open("processingMethod", ("order", 1), ("softwareRef", "MsiMonitor"));
        Param("MS:1000544", "Conversion to mzML");
    }

    private void WriteSpectrum(int index, WrittenSpectrum spectrum, string group)
    {
        using var element = Open("spectrum", ("id", $"spectrum={index + 1}"), ("index", index), ("defaultArrayLength", 0));
        Leaf("referenceableParamGroupRef", ("ref", group));
        Representation(spectrum.IsProfile);
        using (Open("scanList", ("count", 1)))
        {
            Param("MS:1000795", "no combination");
            using var scan = Open("scan");
            Param("IMS:1000050", "position x", spectrum.Pixel.X);
            Param("IMS:1000051", "position y", spectrum.Pixel.Y);
        }

        using var arrays = Open("binaryDataArrayList", ("count", spectrum.HasWidths ? 3 : 2));
        var offset = WriteArray("mzArray", spectrum.Offset, spectrum.Count, sizeof(double));
        offset = WriteArray("intensityArray", offset, spectrum.Count, sizeof(float));
        if (spectrum.HasWidths)
        {
            WriteArray("resolutionArray", offset, spectrum.Count, sizeof(float));
        }
    }

    /// <returns>The offset after the array.</returns>
    private long WriteArray(string group, long offset, long count, int elementSize)
    {
        using var array = Open("binaryDataArray", ("encodedLength", 0));
        Leaf("referenceableParamGroupRef", ("ref", group));
        Param("IMS:1000102", "external offset", offset);
        Param("IMS:1000103", "external array length", count);
        Param("IMS:1000104", "external encoded length", count * elementSize);
        Leaf("binary");
        return offset + (count * elementSize);
    }

    private void SpectrumType(bool isTandem) => Param(isTandem ? ("MS:1000580", "MSn spectrum") : ("MS:1000579", "MS1 spectrum"));

    private void Representation(bool isProfile) =>
        Param(isProfile ? ("MS:1000128", "profile spectrum") : ("MS:1000127", "centroid spectrum"));

    private void ParamIfKnown(string accession, string name, object? value, (string, string) unit = default)
    {
        if (value is not null)
        {
            Param(accession, name, value, unit);
        }
    }

    private void Param((string Accession, string Name) term) => Param(term.Accession, term.Name);

    private void Param(string accession, string name, object? value = null, (string? Accession, string? Name) unit = default) => Leaf(
        "cvParam",
        ("cvRef", accession.StartsWith('I') ? "IMS" : "MS"),
        ("accession", accession),
        ("name", name),
        ("value", value ?? ""),
        ("unitCvRef", unit.Accession?[..2]),
        ("unitAccession", unit.Accession),
        ("unitName", unit.Name));

    private void Leaf(string name, params ReadOnlySpan<(string, object?)> attributes) => Open(name, attributes).Dispose();

    /// <summary>Starts an element. Null attributes are left out, and so are the control characters that XML cannot hold.</summary>
    private ElementScope Open(string name, params ReadOnlySpan<(string Name, object? Value)> attributes)
    {
        _xml.WriteStartElement(name, Namespace);
        foreach (var attribute in attributes)
        {
            if (attribute.Value is not null && Convert.ToString(attribute.Value, CultureInfo.InvariantCulture) is { } text)
            {
                _xml.WriteAttributeString(attribute.Name, text.AsSpan().ContainsAnyExceptInRange(' ', '~') ? Printable(text) : text);
            }
        }

        return new ElementScope(_xml);
    }

    private static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)));

    private readonly struct ElementScope(XmlWriter xml) : IDisposable
    {
        /// <summary>After a failed write, closing would throw too and hide the cause.</summary>
        public void Dispose()
        {
            if (xml.WriteState != WriteState.Error)
            {
                xml.WriteEndElement();
            }
        }
    }
}
