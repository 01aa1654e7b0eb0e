using System.Numerics.Tensors;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Analysis.Spatial;
using MsiMonitor.Checks.Ions;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Texture;

/// <summary>One ion's image over a few lines of tissue, on square roots so that a few bright pixels do not decide.</summary>
/// <param name="Level">The mean square root.</param>
/// <param name="Roughness">The mean difference between neighbours along a line, as a share of the level.</param>
internal readonly record struct IonStructure(MoranTest Moran, double Level, double Roughness);

/// <summary>The strongest tissue ions' structure in some adjacent lines, by ion index.</summary>
internal sealed record StructureWindow(
    PixelReading Start, int LastLine, int Pixels, Signature[] Probes, Dictionary<int, IonStructure> Ions);

/// <summary>
/// Scores the last few lines again as each one arrives. Of the image scores it uses Moran's I, which has a known value for noise and,
/// unlike madSTD and chaos, can leave out the section's outline.
/// </summary>
internal sealed class StructureHistory(RecentLines lines, IonCatalogue catalogue)
{
    public const int WindowLines = 8;

    private const int MinPixels = 150;
    private const int ScoredIons = 16;

    private int _scoredLine;
    private StructureWindow? _current;

    /// <summary>The window that ends with the line being judged; null if it has too little tissue.</summary>
    public StructureWindow? Current
    {
        get
        {
            if (_scoredLine != lines.Current.Number)
            {
                (_scoredLine, _current) = (lines.Current.Number, Score(lines.LastAdjacent(WindowLines)));
            }

            return _current;
        }
    }

    private StructureWindow? Score(Line[] window)
    {
        var pixels = window.Sum(line => line.TissuePixels);
        if (window.Length < WindowLines || pixels < MinPixels || window.Any(line => line.IsDark))
        {
            return null;
        }

        var images = new LineImage(window);
        var ions = new Dictionary<int, IonStructure>();
        var strength = IonTotals.StrengthOnTissue(window, window[WindowLines / 4].IonCount);
        foreach (var ion in IonTotals.Strongest(strength, ion => !catalogue.Ions[ion].IsMatrix, ScoredIons))
        {
            if (Describe(images.Draw(ion, tissueOnly: true, litOnly: true)) is { } structure)
            {
                ions[ion] = structure;
            }
        }

        var widest = window.MaxBy(line => line.TissuePixels)!;
        return ions.Count == 0 ? null : new StructureWindow(window[0][0], window[^1].Number, pixels, widest.Probes(), ions);
    }

    /// <summary>Hot spots are a fault of their own, and must not pass for a loss of structure.</summary>
    private static void Cap(Span<double> image)
    {
        using var lit = new Scratch<double>(image.Length);
        var count = 0;
        foreach (var value in image)
        {
            lit.Span[count] = value;
            count += value > 0 ? 1 : 0;
        }

        // Min passes NaN on, so unmeasured pixels stay so.
        TensorPrimitives.Min(image, count == 0 ? 0 : Robust.QuantileInPlace(lit.Span[..count], 0.95), image);
    }

    private static IonStructure? Describe(IonImage image)
    {
        var roots = image.Values;
        TensorPrimitives.Sqrt<double>(roots, roots);
        Cap(roots);
        var (level, difference) = (default(RunningMean), default(RunningMean));
        for (var i = 1; i < roots.Length; i++)
        {
            if (i % image.Width != 0 && !double.IsNaN(roots[i] + roots[i - 1]))
            {
                level.Add(roots[i]);
                difference.Add(Math.Abs(roots[i] - roots[i - 1]));
            }
        }

        return MoransI.Of(image) is { } moran && difference.Over(level) is { } roughness ? new(moran, level.Value, roughness) : null;
    }
}
