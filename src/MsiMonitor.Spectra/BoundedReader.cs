namespace MsiMonitor.Spectra;

/// <summary>Refuses a run of too many pixels, for the sake of the callers that keep something for every pixel.</summary>
internal sealed class BoundedReader(string path, SpectrumReader run, int maxPixels = Limits.Pixels) : SpectrumReader
{
    private long _count;

    public override RunHeader Header => run.Header;

    public override IReadOnlyList<string> Notes => run.Notes;

    public override Telemetry Telemetry => run.Telemetry;

    public override double Progress => run.Progress;

    public override bool Read(Spectrum spectrum)
    {
        var isRead = run.Read(spectrum);
        return isRead && ++_count > maxPixels ? throw new UnusableInputException(path, Limits.TooManyPixels(maxPixels)) : isRead;
    }

    public override void Dispose()
    {
        run.Dispose();
        base.Dispose();
    }
}
