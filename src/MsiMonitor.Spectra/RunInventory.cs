using System.Numerics.Tensors;

namespace MsiMonitor.Spectra;

/// <summary>What a whole run holds. Bounds and the total cover every stored point of the readable spectra, zeros too.</summary>
internal sealed class RunInventory
{
    private const int SpectraPerReport = 256;

    private readonly RunHeader _header;
    private readonly SortedSet<int> _regions = [];
    private readonly KindCensus _kinds = new();
    private long _profiles;
    private long _centroids;

    private RunInventory(RunHeader header) => _header = header;

    public string Name => _header.Name;

    /// <summary>The readable spectra, empty ones included.</summary>
    public long Spectra { get; private set; }

    public long UnreadableSpectra { get; private set; }

    public int XMin { get; private set; } = int.MaxValue;

    public int XMax { get; private set; } = int.MinValue;

    public int YMin { get; private set; } = int.MaxValue;

    public int YMax { get; private set; } = int.MinValue;

    /// <summary>Null if every spectrum is empty.</summary>
    public double? MzMin { get; private set; }

    public double? MzMax { get; private set; }

    /// <summary>Null if the sum overflows.</summary>
    public double? TotalIntensity { get => double.IsFinite(field ?? 0) ? field : null; private set; } = 0;

    public string Representation => _profiles == 0 ? "centroid" : _centroids == 0 ? "profile" : "mixed";

    public int? Features => _header.Features?.Count;

    public Polarity? Polarity => _header.Polarity is var polarity && polarity == default ? null : polarity;

    public string? Matrix => _header.Matrix;

    public string? Instrument => _header.Instrument;

    public string? SerialNumber => _header.SerialNumber;

    public double? PixelSizeMicrons => _header.PixelSizeMicrons;

    public DateTimeOffset? StartedAt => _header.StartedAt;

    /// <summary>The numbers of the acquisition regions, ascending.</summary>
    public IReadOnlyCollection<int> Regions => _regions;

    public IReadOnlyDictionary<string, double> Telemetry { get; private set; } = new Dictionary<string, double>();

    public IReadOnlyList<string> Notes { get; private set; } = [];

    /// <exception cref="UnusableInputException">Not one spectrum can be read.</exception>
    public static RunInventory Take(string path, SpectrumReader reader, Action<double> reportProgress, CancellationToken cancellation)
    {
        var run = new RunInventory(reader.Header);
        var spectrum = new Spectrum();
        string? firstDamage = null;
        for (var read = 0L; reader.Read(spectrum); read++)
        {
            firstDamage ??= spectrum.Damage;
            run.Add(spectrum);
            if (read % SpectraPerReport == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                reportProgress(reader.Progress);
            }
        }

        (run.Notes, run.Telemetry) = ([.. reader.Notes, .. run.DescribeKinds()], reader.Telemetry.Summarize());
        return run.Spectra > 0 ? run : throw new UnusableInputException(path, $"no spectrum can be read: {firstDamage}");
    }

    private string[] DescribeKinds() =>
        _kinds.IsMixed ? [$"The run has {_kinds}. Its main kind is {_kinds.Main}."]
        : _kinds.Main is { IsTandem: true } kind ? [$"All spectra are {kind}."]
        : [];

    private void Add(Spectrum spectrum)
    {
        if (spectrum.Damage is not null)
        {
            UnreadableSpectra++;
            return;
        }

        Spectra++;
        _kinds.Add(spectrum.Kind);
        if (spectrum.Region is { } region)
        {
            _regions.Add(region);
        }

        var (x, y) = spectrum.Pixel;
        (XMin, XMax, YMin, YMax) = (Math.Min(XMin, x), Math.Max(XMax, x), Math.Min(YMin, y), Math.Max(YMax, y));
        if (spectrum.Count > 0)
        {
            MzMin = Math.Min(MzMin ?? double.MaxValue, spectrum.Mz[0]);
            MzMax = Math.Max(MzMax ?? double.MinValue, spectrum.Mz[^1]);
            TotalIntensity += TensorPrimitives.Sum<double>(spectrum.Intensity);
            (spectrum.IsProfile ? ref _profiles : ref _centroids)++;
        }
    }
}
