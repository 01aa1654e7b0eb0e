using MsiMonitor.Checks.Ions;

namespace MsiMonitor.Checks.Signal;

/// <summary>
/// How the signal of the recent lines differs from that of earlier ones, like with like. Every figure is the natural logarithm of
/// recent over earlier, and null where the two samples have too little in common.
/// </summary>
internal sealed record SignalChange(PixelSample Recent, PixelSample Earlier)
{
    private const int MinPixels = 24;
    private const int MinMarginPixels = 8;
    private const int MinIons = 3;
    private const int Stretches = 4;

    /// <summary>A vanished matrix counts as this ratio, whose logarithm is finite.</summary>
    private const double SmallestRatio = 1e-3;

    /// <summary>Whether the earlier lines lie right before the recent ones, so that a change is a step and not a fade.</summary>
    public bool IsStep { get; init; }

    /// <summary>The tissue's ions, between pixels of like composition.</summary>
    public Estimate? Tissue { get; private init; }

    /// <summary>The least fall of <see cref="Tissue"/> in any one line or any quarter along the lines. An instrument spares none.</summary>
    public double TissueEverywhere { get; private init; }

    /// <summary>The tissue's ions over all its pixels, like or not.</summary>
    public Estimate? AllTissue { get; private init; }

    /// <summary>The matrix's ions, between tissue pixels of like composition.</summary>
    public Estimate? MatrixOnTissue { get; private init; }

    /// <summary>The matrix's ions beside the section, where there is no anatomy to confuse them.</summary>
    public Estimate? MatrixBeside { get; private init; }

    /// <summary>The least fall of <see cref="MatrixBeside"/> in any one line.</summary>
    public double MatrixBesideEveryLine { get; private init; }

    public Estimate? Matrix => MatrixBeside ?? MatrixOnTissue;

    public static SignalChange Between(PixelSample recent, PixelSample earlier, IReadOnlyList<TrackedIon> ions)
    {
        var matrixIons = recent.MatrixIonsSharedWith(earlier, ions);
        var change = BesideTissue(recent, earlier, matrixIons);
        var strength = recent.Strength.Zip(earlier.Strength, (r, e) => (r / recent.Tissue.Length) + (e / earlier.Tissue.Length)).ToArray();
        var tissueIons = Composition.Strongest(strength, ion => !ions[ion].IsMatrix);
        if (Math.Min(recent.Tissue.Length, earlier.Tissue.Length) < MinPixels || tissueIons.Length < MinIons)
        {
            return change;
        }

        var (now, then) = (Describe(recent, tissueIons), Describe(earlier, tissueIons));
        change = change with { AllTissue = Level(now) - Level(then) };
        var pairs = LikePixels.Pair(now, then);
        var independent = Math.Min(pairs.DistinctBy(pair => pair.Recent).Count(), pairs.DistinctBy(pair => pair.Earlier).Count());
        if (independent < MinPixels)
        {
            return change;
        }

        var ratios = pairs.ConvertAll(pair => (Place: recent.Tissue[pair.Recent], Ratio: now.Level(pair.Recent) - then.Level(pair.Earlier)));
        var matrixRatios = pairs.Select(pair => (Now: Sum(recent.TissueIons(pair.Recent), matrixIons), Then: Sum(earlier.TissueIons(pair.Earlier), matrixIons)))
            .Where(matrix => matrix.Then > 0)
            .Select(matrix => LogRatio(matrix.Now, matrix.Then))
            .ToArray();
        return change with
        {
            Tissue = ratios.ConvertAll(pair => pair.Ratio).MedianEstimate(independent),
            TissueEverywhere = LeastFall(ratios, recent),
            MatrixOnTissue = 2 * matrixRatios.Length > pairs.Count ? matrixRatios.MedianEstimate(independent) : null,
        };
    }

    /// <summary>A stretch or line that found no like pixels counts as not having fallen.</summary>
    private static double LeastFall(List<((int Line, long Along) Place, double Ratio)> ratios, PixelSample recent)
    {
        var positions = recent.Tissue.Select(pixel => pixel.Along).Order().ToArray();
        var bounds = Enumerable.Range(1, Stretches - 1).Select(i => positions[i * positions.Length / Stretches]).ToArray();
        var byStretch = ratios.ToLookup(pair => bounds.Count(bound => bound <= pair.Place.Along), pair => pair.Ratio);
        var byLine = ratios.ToLookup(pair => pair.Place.Line, pair => pair.Ratio);
        return Enumerable.Range(0, Stretches).Select(stretch => byStretch[stretch])
            .Concat(recent.Tissue.Select(pixel => pixel.Line).Distinct().Select(line => byLine[line]))
            .Max(group => group.Median().NullIfNaN() ?? 0);
    }

    private static SignalChange BesideTissue(PixelSample recent, PixelSample earlier, int[] matrixIons)
    {
        (int Line, double Level)[] Levels(PixelSample sample) =>
            [.. sample.MarginLines.Select((line, i) => (line, Level: Math.Log(Sum(sample.MarginIons(i), matrixIons)))).Where(pixel => double.IsFinite(pixel.Level))];

        static Estimate Typical((int Line, double Level)[] pixels) => Array.ConvertAll(pixels, pixel => pixel.Level).MedianEstimate(pixels.Length);

        var (now, then) = (Levels(recent), Levels(earlier));
        return Math.Min(now.Length, then.Length) < MinMarginPixels ? new(recent, earlier) : new(recent, earlier)
        {
            MatrixBeside = Typical(now) - Typical(then),
            MatrixBesideEveryLine = now.GroupBy(pixel => pixel.Line, pixel => pixel.Level).Max(Robust.Median) - Typical(then).Value,
        };
    }

    private static Composition Describe(PixelSample sample, int[] ions)
    {
        var composition = new Composition(ions, sample.Tissue.Length);
        for (var i = 0; i < sample.Tissue.Length; i++)
        {
            composition.Add(sample.TissueIons(i));
        }

        return composition;
    }

    private static Estimate Level(Composition pixels) =>
        Enumerable.Range(0, pixels.Count).Where(pixels.IsLit).Select(pixels.Level).ToArray().MedianEstimate(pixels.Count);

    private static double LogRatio(double now, double then) => Math.Log(Math.Max(now / then, SmallestRatio));

    private static double Sum(ReadOnlySpan<float> pixel, int[] ions)
    {
        var sum = 0.0;
        foreach (var ion in ions)
        {
            sum += pixel[ion];
        }

        return sum;
    }
}
