using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Detectors;

internal sealed class StalledOptions : CheckSettings
{
    /// <summary>Seconds without a new spectrum after which an unfinished run counts as stalled.</summary>
    [Range(0.1, 86_400)]
    public double AfterSeconds { get; set; } = 300;
}

/// <summary>An unfinished run has sent nothing for a while. Only a live run can show it.</summary>
internal sealed class StalledCheck(StalledOptions options) : Check(About, options)
{
    private static readonly CheckDefinition About = new(
        "stalled",
        Severity.Warning,
        "the acquisition has paused or crashed, the export has stopped, or the run ended without its end marker.",
        "look at the instrument's screen and at the connection to its folder.");

    private bool _isLive;

    public Reading OnSilence(RunState run, TimeSpan silence)
    {
        _isLive = true;
        var seconds = silence.TotalSeconds;
        var onset = new Onset(run.Arrived, run.Lines.Count == 0 ? null : run.Lines.Current.Pixels[^1].Pixel);
        return seconds >= options.AfterSeconds
            ? new(Judgement.Faulty, $"Nothing has arrived for {seconds:0} s (limit {options.AfterSeconds:0.#} s).", seconds, onset)
            : Arriving(seconds);
    }

    public override Reading? OnPixel(RunState run, in PixelReading pixel) => IsFiring ? Arriving(0) : null;

    public override Reading OnEnd(RunState run) =>
        _isLive ? new(Judgement.Clear, "The run has ended.", 0) : Reading.NotMeasurable("The run was not watched while it was acquired.");

    private static Reading Arriving(double silence) => new(Judgement.Clear, "Spectra are arriving.", silence);
}
