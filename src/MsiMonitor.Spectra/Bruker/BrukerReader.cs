using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Spectra.Bruker;

/// <summary>Reads a range of a .d folder's frames: TSF's line spectra, or TDF's frames summed over mobility.</summary>
internal sealed class BrukerReader : SpectrumReader
{
    private const int FramesPerBatch = 1_024;

    private readonly BrukerFolder _folder;
    private readonly BrukerExtent _extent;
    private readonly FrameFile _file;
    private readonly VisitedPixels _visited;
    private readonly long _last;
    private Queue<Frame> _batch = [];
    private long _next;

    /// <param name="first">The id of the first frame to read. Ids start at 1.</param>
    /// <param name="last">The id of the last.</param>
    public BrukerReader(BrukerFolder folder, BrukerExtent extent, long first, long last)
    {
        (_folder, _extent, _next, _last) = (folder, extent, first, last);
        _visited = new VisitedPixels(Tally);
        if (File.Exists(Path.Combine(InputFile.FolderOf(folder.IndexPath), "calibration.sqlite")))
        {
            Tally.Add("The recalibration in calibration.sqlite is not applied: masses are as acquired.");
        }

        _file = new FrameFile(folder.FramesPath, folder.HasMobility);
    }

    public override RunHeader Header => _extent.Header;

    public NoteTally Tally { get; } = new();

    public override IReadOnlyList<string> Notes => Tally.ToSentences();

    public override double Progress => Math.Clamp((_next - 1.0 - _batch.Count) / _last, 0, 1);

    /// <summary>Opens the whole run or, if it is still growing, as much as has been written.</summary>
    public static BrukerReader Open(BrukerFolder folder)
    {
        var extent = folder.Survey();
        var last = extent.IsClosed ? extent.Indexed : extent.Written;
        var reader = last > 0
            ? new BrukerReader(folder, extent, 1, last)
            : throw new UnusableInputException(folder.IndexPath, "the run has no frames");
        if (!extent.IsClosed)
        {
            reader.Tally.Add("The run is still being acquired, or was not closed properly. The frames written so far are read.");
        }

        if (extent.IgnoresLog)
        {
            reader.Tally.Add("The -wal file is older than the finished index, and is ignored. Opening the index in SQLite may destroy it.");
        }

        return reader;
    }

    public override bool Read(Spectrum spectrum)
    {
        while (_batch.Count == 0 && _next <= _last)
        {
            var end = Math.Min(_last, _next + FramesPerBatch - 1);
            (_batch, _next) = (new Queue<Frame>(_folder.Load(_extent, _next, end)), end + 1);
        }

        if (!_batch.TryDequeue(out var frame))
        {
            return false;
        }

        frame.AddTo(Telemetry);
        (spectrum.Pixel, spectrum.Region, spectrum.Seconds) = (frame.Pixel ?? default, frame.Region, frame.Entry.Number("Time"));
        (spectrum.Kind, spectrum.IsProfile) = (Frame.KindOf(frame.Entry).Assuming(Header.Polarity), _folder.HasMobility);
        try
        {
            if (Fill(frame, spectrum) is { } damage)
            {
                Tally.Reject(spectrum, damage);
            }
        }
        catch (IOException failure)
        {
            throw InputFile.Explain(_folder.FramesPath, failure);
        }

        return true;
    }

    public override void Dispose()
    {
        _file.Dispose();
        base.Dispose();
    }

    private string? Fill(Frame frame, Spectrum spectrum)
    {
        if (frame.Pixel is not { } pixel)
        {
            return Limits.NoPosition;
        }

        _visited.Visit(pixel, spectrum.Kind);
        if (frame.Calibration is not { } row
            || MzCalibration.From(row, frame.Entry.Number("T1"), frame.Entry.Number("T2")) is not { IsUsable: true } calibration)
        {
            return "the frame has no usable m/z calibration";
        }

        if (row.Integer("ModelType") == 2)
        {
            Tally.Add("The m/z calibration is of model 2, whose higher terms are not published. Masses may be some 8 ppm off.");
        }

        if (_file.Read(frame.Entry, spectrum) is { } damage)
        {
            return damage;
        }

        var previous = 0.0;
        foreach (ref var mz in spectrum.Mz)
        {
            mz = calibration.AtIndex(mz);
            if (!(mz >= previous && mz < Limits.Mz))
            {
                return "the frame's flight times lie outside its calibration";
            }

            previous = mz;
        }

        return null;
    }
}
