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
    private double _limit = options.AfterSeconds;

    public override int QuietLines => 0;

    public Reading OnSilence(TimeSpan silence, Onset onset)
    {
        _isLive = true;
        var seconds = silence.TotalSeconds;
        return seconds >= _limit
            ? new(Judgement.Faulty, $"Nothing has arrived for {seconds:0} s (limit {_limit:0.#} s).", seconds, onset)
            : Arriving(seconds);
    }

    /// <summary>
    /// A run that goes on after a stall is given twice as long next time, or one that is merely slow would stall at every tile.
    /// </summary>
    public Reading? OnSpectrum()
    {
        _limit *= IsActive ? 2 : 1;
        return IsActive ? Arriving(0) : null;
    }

    public Reading OnEnd() => _isLive
        ? new(Judgement.Clear, "The run ended without a stall.", 0) { Badness = double.MaxValue }
        : Reading.NotMeasurable("The run was not watched while it was acquired. Have the service watch the instrument's folder.");

    private static Reading Arriving(double silence) => new(Judgement.Clear, "Spectra are arriving.", silence);
}
