using MsiMonitor.Checks.Ions;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Detectors;

/// <summary>Where the masses lie in the last line or so. Each figure is null while it cannot be measured.</summary>
/// <param name="DriftPpm">The reference peaks' shift since the start of the run.</param>
/// <param name="ErrorPpm">The known ions' distance from their calculated m/z, drift included.</param>
/// <param name="Obstacle">Why there is no drift.</param>
internal sealed record MassState(double? DriftPpm, double? ErrorPpm, string Obstacle = "")
{
    public const string TooFewPeaks = "Too few spectra have strong, isolated peaks. Name some in checks.lock_masses, or use more shots.";

    private const int Pixels = 64;
    private const int MinPixels = 16;

    /// <summary>The tightest default limit. Well-kept instruments stay within a few ppm for hours.</summary>
    private const double TightestLimitPpm = 10;

    public static MassState Of(RunState run)
    {
        var catalogue = run.Catalogue;
        if (!catalogue.MassesAreMeasured)
        {
            return new(null, null, catalogue.Ions.Count == 0
                ? Remedies.NoPeaks
                : "Every pixel has the same m/z values, as after peak alignment. Check the instrument's own files instead.");
        }

        if (MedianOfRecent(run, mass => mass.ShiftPpm) is not { } drift)
        {
            return new(null, null, TooFewPeaks);
        }

        var offset = catalogue.Ions.Where(ion => ion.CalculatedMz is not null)
            .Select(ion => MassWindows.Ppm(ion.Mz, ion.CalculatedMz!.Value))
            .Median();
        return new(drift, (offset + drift).NullIfNaN());
    }

    /// <summary>The median over the last line or so; null unless a fair share of its spectra have the figure.</summary>
    public static double? MedianOfRecent(RunState run, Func<MassReading, double> figure)
    {
        var lit = run.Lines.LastWith(Pixels).SelectMany(line => line.Pixels).Where(pixel => pixel.Peaks > 0).ToArray();
        var values = lit.Select(pixel => figure(pixel.Mass)).Where(double.IsFinite).ToArray();
        return values.Length >= Math.Max(MinPixels, lit.Length / 5) ? values.Median() : null;
    }

    /// <summary>Half the matching tolerance, which is about a quarter of a peak's width, but no less than 10 ppm.</summary>
    public static double DefaultLimitPpm(IonCatalogue catalogue) =>
        Math.Max(TightestLimitPpm, catalogue.Ions.Select(ion => catalogue.Windows.MatchPpm(ion.Mz)).Median() / 2);
}
