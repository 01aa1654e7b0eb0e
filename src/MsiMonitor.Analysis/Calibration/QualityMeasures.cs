using System.Collections.Immutable;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Calibration;

/// <summary>
/// The measures that a <see cref="QualityModel"/> may weigh: <see cref="Structure"/> at each scale, of intensities and of their roots.
/// madSTD is not among them, since it adds no agreement to these and credits the outline around pure noise.
/// </summary>
internal static class QualityMeasures
{
    private static readonly StructureScale[] All =
    [
        .. from sigma in Enumerable.Range(1, Structure.BackgroundSigma - 1)
           from roots in new[] { false, true }
           select new StructureScale(sigma, roots),
    ];

    public static ImmutableArray<string> Names { get; } = [.. All.Select(m => $"{(m.OfRoots ? "rootStructure" : "structure")}{m.Sigma}")];

    /// <summary>
    /// The sets among which a fit chooses, as indices into <see cref="Names"/>: the scale of one pixel, and one wider scale.
    /// A few dozen rated images cannot support more terms than these four.
    /// </summary>
    public static ImmutableArray<int[]> Sets { get; } =
    [
        .. from wider in Enumerable.Range(2, Structure.BackgroundSigma - 2)
           select Enumerable.Range(0, All.Length).Where(i => All[i].Sigma == 1 || All[i].Sigma == wider).ToArray(),
    ];

    public static double?[] Of(IonImage image, IEnumerable<string> names) =>
        Structure.Of(image, [.. names.Select(name => All[Names.IndexOf(name)])]);
}
