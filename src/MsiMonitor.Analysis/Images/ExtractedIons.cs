using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Peaks;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Images;

/// <summary>
/// Chosen ions of a run, gathered in one pass that keeps a number for each pixel and ion. A pixel that lacks the ion is 0;
/// one that was not acquired or is unreadable stays unmeasured.
/// </summary>
internal sealed record ExtractedIons(IReadOnlyList<IonWindow> Ions, Tolerance Tolerance, PixelGrid Grid, IReadOnlyList<string> Notes)
{
    /// <param name="tolerance">Null to follow the resolution of the run's first spectra.</param>
    /// <param name="kind">The images show the main one of the kinds that it admits.</param>
    /// <exception cref="UnusableInputException">The run cannot be read, or has no readable spectrum.</exception>
    public static ExtractedIons From(
        string path, IReadOnlyList<double> masses, Tolerance? tolerance, Action<double> progress, KindChoice kind = default)
    {
        var source = new SingleKindRun(() => RunFiles.Open(path), kind, CancellationToken.None);
        var ions = Gather(path, source, masses, tolerance, progress);
        return SingleKindRun.Settle(source) ? Gather(path, source, masses, tolerance, progress) : ions;
    }

    private static ExtractedIons Gather(
        string path, SingleKindRun source, IReadOnlyList<double> masses, Tolerance? tolerance, Action<double> progress)
    {
        var reach = tolerance ?? EstimateTolerance(source);
        using var run = source.Open();
        var ions = masses.Select(mz => new IonWindow(mz, reach, run.Header.Features)).ToArray();
        var (pixels, unreadable) = (new List<Pixel>(), 0);
        for (var spectrum = new Spectrum(); run.Read(spectrum); progress(run.Progress))
        {
            if (spectrum.Damage is not null)
            {
                unreadable++;
                continue;
            }

            pixels.Add(spectrum.Pixel);
            foreach (var ion in ions)
            {
                ion.Add(spectrum);
            }
        }

        var grid = pixels.Count > 0 ? new PixelGrid(path, pixels) : throw new UnusableInputException(path, "it has no readable spectrum");
        string[] damage = unreadable == 0 ? [] : [$"Unreadable spectra, left out of the images as unmeasured: {unreadable}."];
        return new ExtractedIons(ions, reach, grid, [.. run.Notes, .. damage, .. grid.Notes]);
    }

    private static Tolerance EstimateTolerance(SingleKindRun source)
    {
        using var run = new PeakReader(source.Open(), threshold: 0);
        return ResolutionTolerance.Estimate(run.Sample());
    }
}
