using System.Globalization;

namespace MsiMonitor.Spectra.Imzml;

/// <summary>All that an .imzML says before its first spectrum. No flaw in it is fatal: what is missing is null.</summary>
internal sealed class ImzmlHeader(XmlLimits limits)
{
    /// <summary>Begins the name of a userParam that holds the mean of one of the instrument's readings.</summary>
    public const string TelemetryPrefix = "telemetry ";

    /// <summary>Readings become trend charts and metric labels, so their number and their names are bounded.</summary>
    private const int MaxReadings = 64;

    private readonly Dictionary<string, List<CvParam>> _groups = [];
    private readonly List<CvParam> _params = [];
    private readonly List<CvParam> _instrument = [];
    private string? _userMatrix;
    private string? _sample;
    private DateTimeOffset? _startedAt;

    /// <summary>What fileContent says of all spectra.</summary>
    public List<CvParam> FileContent { get; } = [];

    public Dictionary<string, double> Readings { get; } = [];

    /// <summary>The number of spectra that the file claims, which is only ever compared with the number found.</summary>
    public long? DeclaredSpectra { get; private set; }

    public bool IsContinuous => Find(CvTerm.Continuous) is not null;

    public string? Uuid => Find(CvTerm.Uuid)?.Text;

    public bool HasChecksum => HasHex(CvTerm.Md5, 32) || HasHex(CvTerm.Sha1, 40) || HasHex(CvTerm.Sha256, 64);

    /// <summary>Reads up to the first spectrum and leaves the cursor on it. Null if the file has none.</summary>
    public static ImzmlHeader? Read(ImzmlCursor cursor, XmlLimits limits)
    {
        var header = new ImzmlHeader(limits);
        while (cursor.MoveNext())
        {
            if (cursor.Name == "spectrum")
            {
                return header;
            }

            header.Take(cursor);
        }

        return null;
    }

    /// <summary>The parameters of a referenceable group, or null if the file does not define it.</summary>
    public List<CvParam>? Group(ReadOnlySpan<char> id) =>
        _groups.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out var group) ? group : null;

    public CvParam? Find(CvTerm term) => _params.FindIndex(param => param.Term == term) is >= 0 and var index ? _params[index] : null;

    /// <param name="polarity">The first spectrum's, which outranks any in the header.</param>
    public RunHeader Describe(string name, Polarity polarity, NoteTally notes) => new()
    {
        Name = name,
        Polarity = polarity != Polarity.Unknown ? polarity : (Find(CvTerm.PositiveScan), Find(CvTerm.NegativeScan)) switch
        {
            (not null, null) => Polarity.Positive,
            (null, not null) => Polarity.Negative,
            _ => Polarity.Unknown,
        },
        Matrix = Find(CvTerm.MatrixSolution)?.Text ?? _userMatrix,
        Sample = _sample == name ? null : _sample,
        Instrument = InstrumentModel(),
        SerialNumber = Find(CvTerm.SerialNumber)?.Text is { } serial && !IsPlaceholder(serial) ? serial : null,
        PixelSizeMicrons = PixelSize.InMicrons(this, notes),
        DeclaredRaster = (Count(CvTerm.PixelCountX), Count(CvTerm.PixelCountY)) is ( > 0 and var x, > 0 and var y) ? new(x, y) : null,
        StartedAt = _startedAt,
    };

    private static bool IsPlaceholder(string text) => text.ToUpperInvariant() is "NONE" or "UNKNOWN" or "NA" or "N/A";

    private int Count(CvTerm term) => int.TryParse(Find(term)?.Text, CultureInfo.InvariantCulture, out var count) ? count : 0;

    private bool HasHex(CvTerm term, int digits) => Find(term)?.Text is { } text && text.Length == digits && text.All(char.IsAsciiHexDigit);

    /// <summary>Models are hundreds of terms without a value, so the model is whichever such term the configuration itself holds.</summary>
    private string? InstrumentModel() => _instrument
        .Where(param => param.Term is not (CvTerm.SerialNumber or CvTerm.Customization))
        .Select(param => param.Term == CvTerm.InstrumentModel ? param.Text : param.Text is null ? param.Name : null)
        .FirstOrDefault(model => model is not null && !IsPlaceholder(model));

    private void Take(ImzmlCursor cursor)
    {
        switch (cursor.Name)
        {
            case "cvParam":
                limits.CountHeaderParams(1);
                _params.Add(cursor.ParamWithTexts());
                break;
            case "userParam" when cursor.Text("name")?.ToUpperInvariant() is "MATRIX" or "MALDI MATRIX":
                _userMatrix ??= cursor.Text("value");
                break;
            case "userParam" when cursor.Text("name") is { } name && name.StartsWith(TelemetryPrefix, StringComparison.Ordinal):
                TakeReading(name[TelemetryPrefix.Length..], cursor.Text("value"));
                break;
            case "sample":
                _sample ??= cursor.Text("name");
                break;
            case "referenceableParamGroup":
                limits.CountHeaderParams(1);
                ReadParams(cursor, _groups[cursor.Text("id") ?? ""] = []);
                break;
            case "fileContent":
                ReadParams(cursor, FileContent);
                break;
            case "instrumentConfiguration":
                ReadParams(cursor, _instrument);
                break;
            case "run" when DateTimeOffset.TryParse(
                cursor.Peek("startTimeStamp"), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var start):
                _startedAt = start.ToUniversalTime();
                break;
            case "spectrumList" when long.TryParse(cursor.Peek("count"), CultureInfo.InvariantCulture, out var count):
                DeclaredSpectra = count;
                break;
        }
    }

    private void TakeReading(string name, string? text)
    {
        if (Readings.Count < MaxReadings && name.Length is > 0 and <= 40 && name.All(char.IsAsciiLetterOrDigit)
            && double.TryParse(text, CultureInfo.InvariantCulture, out var mean))
        {
            Readings[name] = mean;
        }
    }

    /// <summary>Gathers the current element's own parameters. Those of its children count only towards the file's.</summary>
    private void ReadParams(ImzmlCursor cursor, List<CvParam> own)
    {
        for (var depth = cursor.Depth; cursor.MoveWithin(depth);)
        {
            CvParam[] found = cursor.Name switch
            {
                "cvParam" => [cursor.ParamWithTexts()],
                "referenceableParamGroupRef" => [.. Group(cursor.Peek("ref")) ?? []],
                _ => [],
            };
            limits.CountHeaderParams(found.Length);
            _params.AddRange(found);
            own.AddRange(cursor.Depth == depth + 1 ? found : []);
        }
    }
}
