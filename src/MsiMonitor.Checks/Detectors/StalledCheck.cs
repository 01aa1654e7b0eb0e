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
        var last = run.Lines.Count == 0 ? null : run.Lines.Current;
        return silence.TotalSeconds >= options.AfterSeconds
            ? new(Judgement.Faulty, $"Nothing has arrived for {silence.TotalSeconds:0} s (limit {options.AfterSeconds:0.#} s).", silence.TotalSeconds, new Onset(run.Arrived, last?[last.Count - 1].Pixel))
            : new(Judgement.Clear, "Spectra are arriving.", silence.TotalSeconds);
    }

    public override Reading? OnPixel(RunState run, in PixelReading pixel) => IsFiring ? new(Judgement.Clear, "Spectra are arriving.", 0) : null;

    public override Reading OnEnd(RunState run) =>
        _isLive ? new(Judgement.Clear, "The run has ended.", 0) : Reading.NotMeasurable("The run was not watched while it was acquired.");
}
