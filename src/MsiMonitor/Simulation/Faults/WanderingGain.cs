namespace MsiMonitor.Simulation.Faults;

/// <summary>
/// The line gains of an unsteady source: waves that take 3.5 to 10.5 lines from trough to crest, and a little jitter. Those of a banded
/// DESI run have a log standard deviation of 0.18, and correlate by 0.79 with the next line's and by -0.39 with the seventh's.
/// </summary>
internal sealed class WanderingGain(Dice dice)
{
    private const int Waves = 8;
    private const double WaveLogSd = 0.17;
    private const double JitterLogSd = 0.05;
    private const double OnsetLines = 3;

    private readonly (double Period, double Phase)[] _waves =
        [.. Enumerable.Range(0, Waves).Select(i => (double.Lerp(7, 21, (i + dice.Uniform()) / Waves), dice.Uniform(0, Math.Tau)))];

    /// <param name="line">Counted from the onset, after which the bands grow in without an edge.</param>
    public double At(int line)
    {
        var swell = Math.Sqrt(2.0 / Waves) * _waves.Sum(wave => Math.Cos((Math.Tau * line / wave.Period) + wave.Phase));
        return Math.Exp(Math.Min(1, (line + 1) / OnsetLines) * ((WaveLogSd * swell) + (JitterLogSd * dice.Normal())));
    }
}
