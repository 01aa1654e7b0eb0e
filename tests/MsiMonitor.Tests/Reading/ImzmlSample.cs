using System.Runtime.InteropServices;
using System.Text;

namespace MsiMonitor.Tests.Reading;

/// <summary>Writes imzML pairs from text, apart from the product's writer, so that a test can bend any part.</summary>
internal sealed class ImzmlSample
{
    public const string Uuid = "00112233-4455-6677-8899-aabbccddeeff";

    private readonly StringBuilder _spectra = new();

    /// <summary>What <see cref="Three"/> holds.</summary>
    public static string[] ThreeLines => ["1,1 100:1 250:2", "2,1 101:3 251:4", "1,2 102:5 252:6"];

    public List<byte> Ibd { get; } = [.. Convert.FromHexString(Uuid.Replace("-", ""))];

    public string FileContent { get; set; } = "";

    public string Header { get; set; } = "";

    public string SpectrumGroup { get; set; } = "";

    public string MzGroup { get; set; } = Cv("MS:1000523");

    public string IntensityGroup { get; set; } = Cv("MS:1000521");

    public static ImzmlSample Three() =>
        new ImzmlSample().Add(1, 1, [100, 250], [1, 2]).Add(2, 1, [101, 251], [3, 4]).Add(1, 2, [102, 252], [5, 6]);

    public static string Cv(string accession, object? value = null, string name = "", string unit = "") =>
        $"""<cvParam accession="{accession}" name="{name}" value="{value}" unitAccession="{unit}"/>""";

    public static byte[] Bytes<T>(params T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    public static string Array(string group, object offset, long count, long bytes, string terms = "") =>
        $"""<binaryDataArray><referenceableParamGroupRef ref="{group}"/>{terms}"""
        + $"{Cv("IMS:1000102", offset)}{Cv("IMS:1000103", count)}{Cv("IMS:1000104", bytes)}<binary/></binaryDataArray>";

    /// <summary>Appends to the .ibd, and returns the XML that points there.</summary>
    public string Store(string group, byte[] bytes, long count, string terms = "")
    {
        Ibd.AddRange(bytes);
        return Array(group, Ibd.Count - bytes.Length, count, bytes.Length, terms);
    }

    public ImzmlSample Add(int x, int y, double[] mz, float[] intensity, string terms = "") =>
        Add(x, y, Store("mz", Bytes(mz), mz.Length) + Store("intensity", Bytes(intensity), intensity.Length), terms);

    public ImzmlSample Add(int x, int y, string arrays, string terms = "")
    {
        _spectra.Append($"""
            <spectrum defaultArrayLength="0"><referenceableParamGroupRef ref="spectrum"/>{terms}
            <scanList><scan>{Cv("IMS:1000050", x)}{Cv("IMS:1000051", y)}</scan></scanList>
            <binaryDataArrayList>{arrays}</binaryDataArrayList></spectrum>

            """);
        return this;
    }

    public string Save(string path, Func<string, string>? edit = null, Encoding? encoding = null)
    {
        var xml = $"""
            <?xml version="1.0" encoding="UTF-8"?>
            <mzML xmlns="http://psi.hupo.org/ms/mzml"><fileDescription><fileContent>
            {Cv("IMS:1000080", Uuid)}{Cv("IMS:1000090", new string('a', 32))}{FileContent}</fileContent></fileDescription>
            <referenceableParamGroupList>
            <referenceableParamGroup id="mz">{Cv("MS:1000514")}{MzGroup}</referenceableParamGroup>
            <referenceableParamGroup id="intensity">{Cv("MS:1000515")}{IntensityGroup}</referenceableParamGroup>
            <referenceableParamGroup id="spectrum">{SpectrumGroup}</referenceableParamGroup>
            </referenceableParamGroupList>{Header}
            <run><spectrumList>
            {_spectra}</spectrumList></run></mzML>
            """;
        File.WriteAllBytes(Path.ChangeExtension(path, ".ibd"), [.. Ibd]);
        File.WriteAllBytes(path, (encoding ?? Encoding.UTF8).GetBytes(edit?.Invoke(xml) ?? xml));
        return path;
    }
}
