namespace MsiMonitor.Spectra;

/// <summary>Refuses a run at <see cref="Limits.Pixels"/>, for the sake of the callers that keep something for every pixel.</summary>
internal sealed class BoundedReader(string path, SpectrumReader run) : SpectrumReader
{
    private long _count;

    public override RunHeader Header => run.Header;

    public override IReadOnlyList<string> Notes => run.Notes;

    public override Telemetry Telemetry => run.Telemetry;

    public override double Progress => run.Progress;

    public override bool Read(Spectrum spectrum) =>
        run.Read(spectrum) && (++_count <= Limits.Pixels ? true : throw new UnusableInputException(path, Limits.TooManyPixels));

    public override void Dispose()
    {
        run.Dispose();
        base.Dispose();
    }
}
