using System.Collections.Immutable;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Analysis.Spatial;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Calibration;

/// <summary>
/// The measures that a <see cref="QualityModel"/> reads: <see cref="Structure"/> at each scale, of intensities and of their roots, and
/// <see cref="Coherence"/>. madSTD is not among them, since it adds no agreement and credits the outline around pure noise.
/// </summary>
internal static class QualityMeasures
{
    public const string CoherenceName = "coherence";

    private static readonly StructureScale[] All =
    [
        .. from sigma in Enumerable.Range(1, Structure.BackgroundSigma - 1)
           from roots in new[] { false, true }
           select new StructureScale(sigma, roots),
    ];

    public static ImmutableArray<string> Names { get; } =
        [.. All.Select(m => $"{(m.OfRoots ? "rootStructure" : "structure")}{m.Sigma}"), CoherenceName];

    /// <summary>
    /// The sets among which a fit chooses, as indices into <see cref="Names"/>: the scale of one pixel, and one wider scale.
    /// A few dozen rated images cannot support more terms than these four.
    /// </summary>
    public static ImmutableArray<int[]> Sets { get; } =
    [
        .. from wider in Enumerable.Range(2, Structure.BackgroundSigma - 2)
           select Enumerable.Range(0, All.Length).Where(i => All[i].Sigma == 1 || All[i].Sigma == wider).ToArray(),
    ];

    /// <summary>In the order of <see cref="Names"/>, with NaN for those not wanted. Null if a wanted one cannot be computed.</summary>
    public static double[]? Of(IonImage image, IReadOnlyCollection<string> wanted)
    {
        int[] indices = [.. Enumerable.Range(0, All.Length).Where(i => wanted.Contains(Names[i]))];
        var structures = Structure.Of(image, [.. indices.Select(i => All[i])]);
        if (structures.Contains(null))
        {
            return null;
        }

        double[] values = [.. All.Select(_ => double.NaN), wanted.Contains(CoherenceName) ? Coherence.Of(image) : double.NaN];
        foreach (var (index, structure) in indices.Zip(structures))
        {
            values[index] = structure!.Value;
        }

        return values;
    }
}
