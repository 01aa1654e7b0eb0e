using System.Globalization;
using MsiMonitor.Spectra.Bruker.Sqlite;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Spectra.Bruker;

/// <summary>How far a run had come at one moment.</summary>
/// <param name="Identity">Tells the run from another that takes its place. Bruker's own AnalysisId can be all zeros.</param>
/// <param name="Indexed">The id of the last frame in the index.</param>
/// <param name="Written">The id of the last frame that has its position and its data too.</param>
/// <param name="IsClosed">The instrument has finished the run.</param>
/// <param name="IgnoresLog">The -wal file is a leftover, older than the finished index.</param>
internal sealed record BrukerExtent(
    RunHeader Header, string Identity, long Indexed, long Written, long Bytes, bool IsClosed, bool IgnoresLog);

/// <summary>A timsTOF fleX .d folder, finished or growing. It holds no file open, and is thread-safe.</summary>
internal sealed class BrukerFolder(string indexPath)
{
    private static readonly string[] IndexNames = ["analysis.tsf", "analysis.tdf"];

    private readonly SqliteFile _index = new(indexPath);

    public string IndexPath => indexPath;

    public string Name { get; } = NameOf(Path.GetDirectoryName(Path.GetFullPath(indexPath))!);

    /// <summary>True for TDF, which a run with TIMS on writes.</summary>
    public bool HasMobility => InputFile.HasExtension(indexPath, ".tdf");

    public string FramesPath => InputFile.FindSibling(indexPath, Path.GetExtension(indexPath) + "_bin") ?? indexPath + "_bin";

    /// <summary>The name of the run in <paramref name="folder"/>.</summary>
    public static string NameOf(string folder) => Path.GetFileName(Path.TrimEndingDirectorySeparator(folder)) is var name
        && InputFile.HasExtension(name, ".d") ? name[..^2] : name;

    public static bool IsIndex(string fileName) => IndexNames.Contains(fileName, StringComparer.OrdinalIgnoreCase);

    /// <summary>True for an index, its frames, its log and its journal.</summary>
    public static bool IsPart(string fileName) => IndexNames.Any(index => fileName.StartsWith(index, StringComparison.OrdinalIgnoreCase));

    /// <summary>The run that a user means by a folder or one of its two files, or null if the path is not Bruker's.</summary>
    public static BrukerFolder? Find(string path)
    {
        if (!Directory.Exists(path))
        {
            var extension = Path.GetExtension(path);
            return File.Exists(path) && extension.ToUpperInvariant() is ".TSF" or ".TDF" or ".TSF_BIN" or ".TDF_BIN"
                ? new BrukerFolder(InputFile.FindSibling(path, extension[..4]) ?? Path.ChangeExtension(path, extension[..4]))
                : null;
        }

        var files = InputFile.List(path);
        if (Array.Find(files, file => IsIndex(Path.GetFileName(file))) is { } index)
        {
            return new BrukerFolder(index);
        }

        if (!InputFile.HasExtension(Path.TrimEndingDirectorySeparator(path), ".d") || files.Any(TilePattern.IsImzml))
        {
            return null;
        }

        var other = files.Select(file => Path.GetExtension(file).ToUpperInvariant())
            .FirstOrDefault(kind => kind is ".BAF" or ".MCF" or ".YEP");
        throw new UnusableInputException(path, other is null
            ? "it holds neither of Bruker's analysis.tsf and analysis.tdf; export other kinds of run as imzML"
            : $"Bruker's {other[1..]} format is not supported; export the run as imzML");
    }

    /// <summary>Costs a few pages of the index and what is new in its log, however long the run is.</summary>
    /// <exception cref="UnusableInputException">The index cannot be read, or is of a kind that is not supported.</exception>
    public BrukerExtent Survey()
    {
        var ignoreLog = HasStaleLog();
        return _index.Read(index => Survey(index, ignoreLog), ignoreLog);
    }

    public Frame[] Load(BrukerExtent extent, long first, long last) =>
        _index.Read(index => Frame.Load(index, first, last), extent.IgnoresLog);

    private static Dictionary<string, string?> Metadata(Snapshot index) => index["GlobalMetadata"].Rows
        .DistinctBy(row => row.Text("Key") ?? "").ToDictionary(row => row.Text("Key") ?? "", row => row.Text("Value"));

    private static bool IsClosed(Dictionary<string, string?> metadata) => metadata.GetValueOrDefault("ClosedProperly") == "1";

    /// <summary>The raster's step, from the stage's travel along the first line.</summary>
    private static double? PixelSize(Row[] spots) =>
        spots.TakeWhile(spot => spot.Integer("YIndexPos") == spots[0].Integer("YIndexPos")
            && spot.Integer("RegionNumber") == spots[0].Integer("RegionNumber")).ToArray() is [var first, .., var last]
        && (last.Number("MotorPositionX") - first.Number("MotorPositionX")) / (last.Number("XIndexPos") - first.Number("XIndexPos"))
            is { } step and not 0 && double.IsFinite(step)
            ? Math.Round(Math.Abs(step), 1)
            : null;

    /// <summary>A log that was copied in mid-run and left beside the finished index would take the run back in time.</summary>
    private bool HasStaleLog() =>
        _index.HasLog && FinalFrame(ignoreLog: true) is >= 0 and var last && FinalFrame(ignoreLog: false) < last;

    /// <summary>The last frame of a closed run, or -1.</summary>
    private long FinalFrame(bool ignoreLog)
    {
        try
        {
            return _index.Read(index => IsClosed(Metadata(index)) ? index["Frames"].LastKey : -1, ignoreLog);
        }
        catch (UnusableInputException)
        {
            // Without its log, a growing index need not make sense. The survey reports any real obstacle.
            return -1;
        }
    }

    private BrukerExtent Survey(Snapshot index, bool ignoresLog)
    {
        var metadata = Metadata(index);
        var isClosed = IsClosed(metadata);
        var frames = index["Frames"];
        var indexed = frames.LastKey;
        if ((indexed > 0 || isClosed) && WhyUnsupported(index, metadata) is { } refusal)
        {
            throw new UnusableInputException(indexPath, $"{refusal}; export the run as imzML");
        }

        if (indexed is < 0 or > Limits.Pixels)
        {
            throw new InvalidDataException(
                indexed < 0 ? "the index is damaged" : $"the index is damaged, or {Limits.TooManyPixels(Limits.Pixels)}");
        }

        var (first, spots) = (frames.Rows.FirstOrDefault(), index["MaldiFrameInfo"]);
        var started = metadata.GetValueOrDefault("AcquisitionDateTime");
        var header = new RunHeader
        {
            Name = Name,
            Polarity = first is null ? Polarity.Unknown : Frame.KindOf(first).Polarity,
            Instrument = metadata.GetValueOrDefault("InstrumentName"),
            SerialNumber = metadata.GetValueOrDefault("InstrumentSerialNumber"),
            PixelSizeMicrons = PixelSize([.. spots.Rows.Take(16)]),
            StartedAt = DateTimeOffset.TryParse(started, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var at)
                ? at.ToUniversalTime()
                : null,
        };

        // The index can be ahead of the data. Blocks are written in order, so bisection finds the last whole one.
        using var file = new FrameFile(FramesPath, HasMobility);
        var (written, ahead) = (0L, (isClosed ? indexed : Math.Min(indexed, spots.LastKey)) + 1);
        for (var probe = ahead - 1; probe > written; probe = (written + ahead) / 2)
        {
            // An empty frame needs no data, so it counts as written once the frame with peaks before it is.
            var witness = frames.Between(probe, probe).FirstOrDefault(HasPeaks)
                ?? frames.Between(probe - 255, probe).LastOrDefault(HasPeaks);
            (written, ahead) = witness is null || file.Holds(witness) ? (probe, ahead) : (written, probe);
        }

        return new BrukerExtent(header, $"{started}/{first?.Text("Time")}", indexed, written, file.Length, isClosed, ignoresLog);

        static bool HasPeaks(Row frame) => frame.Integer("NumPeaks") != 0;
    }

    private string? WhyUnsupported(Snapshot index, Dictionary<string, string?> metadata)
    {
        var compression = metadata.GetValueOrDefault("TimsCompressionType");
        var application = metadata.GetValueOrDefault("MaldiApplicationType");
        var model = index["MzCalibration"].Rows.FirstOrDefault(row => row.Integer("ModelType") is not (1 or 2));
        return index.Find("MaldiFrameInfo") is null ? "it is not a MALDI run, as it has no table MaldiFrameInfo"
            : application is not (null or "Imaging") ? $"MALDI runs of type {application} are not supported, only Imaging"
            : compression != (HasMobility ? "2" : "3")
                ? $"{(HasMobility ? "TDF" : "TSF")} compression type {compression ?? "unknown"} is not supported"
            : !HasMobility && metadata.GetValueOrDefault("HasLineSpectra") == "0" ? "TSF with profile spectra only is not supported"
            : model is not null ? $"m/z calibration model {model.Text("ModelType")} is not supported"
            : null;
    }
}
