using MsiMonitor.Analysis.Spatial;
using MsiMonitor.Reports.Figures;

namespace MsiMonitor.Reports.Sections;

internal static class AutocorrelationSection
{
    private const int Features = 300;

    public static void Write(Section section, RunStudy study)
    {
        var table = study.Table.Select(study.Strongest(Features));
        var moran = Autocorrelation.Of(table, table.Runs[0], cancellation: study.Cancellation);
        var spectral = SpectralCorrelation.Of(table, table.Runs[0], seed: study.Seed, cancellation: study.Cancellation);
        if (moran.Features.Count(feature => feature.P is not null) is not (> 0 and var tested))
        {
            throw new NotComputableException("too few pixels lie side by side.");
        }

        var (significant, microns) = (moran.Features.Count(feature => feature.P <= 0.05), table.Runs[0].Header.PixelSizeMicrons);
        section.Data = new { Tested = tested, Significant = significant, moran.PixelSizes, spectral.ByDistance, spectral.RandomPairs };
        section.Say(
            $"For {significant} of {tested} features, Moran's I shows neighbouring pixels to be alike (p ≤ 0.05). Where they are, a test "
            + $"that takes pixels as independent finds too much.{study.Restriction(Features)}");
        section.Show(
            new Chart("Distance, pixels", "Mean Pearson r")
                .Line(spectral.ByDistance.Select(step => ((double)step.Distance, step.Mean)), marked: true)
                .Level(spectral.RandomPairs.Mean, "random pairs")
                .Draw("Correlation of spectra by distance", "Pixels are independent once the curve reaches that of random pairs."),
            new Chart(microns is null ? "Pixel size, times the run's" : "Pixel size, µm", "Mean Moran's I")
                .Line(moran.PixelSizes.Select(size => (size.Microns ?? size.Factor, size.MeanMoranI)), marked: true)
                .Draw("Moran's I by pixel size", "If it stays high, coarser pixels would have shown the same."),
            study.Maps.DrawSpread(
                "Correlation with the neighbours", "Dark lines are borders; dark areas are noise.", "Pearson r", row => spectral.Map[row]));
    }
}
