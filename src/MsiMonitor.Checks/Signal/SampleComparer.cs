using MsiMonitor.Checks.Ions;

namespace MsiMonitor.Checks.Signal;

/// <summary>Measures the <see cref="SignalChange"/> between two samples.</summary>
internal sealed class SampleComparer(IonCatalogue catalogue, TissueFinder finder)
{
    private const int MinPixels = 24;
    private const int MinMarginPixels = 8;
    private const int MinIons = 3;

    /// <summary>With fewer ions than this, distant and unrelated parts of a section look alike by chance.</summary>
    private const int MinIonsAtADistance = 8;

    /// <summary>A vanished matrix counts as this ratio, whose logarithm is finite.</summary>
    private const double SmallestRatio = 1e-3;

    public SignalChange Compare(PixelSample recent, PixelSample earlier, bool isStep)
    {
        var strength = recent.Strength.Zip(earlier.Strength, (r, e) => r + e).ToArray();
        int[] matrixIons = [.. Enumerable.Range(0, strength.Length).Where(ion => catalogue.Ions[ion].IsMatrix)];
        var tissueIons = Composition.Strongest(strength, ion => !catalogue.Ions[ion].IsMatrix);
        var change = BesideTissue(new SignalChange(recent, earlier, isStep), matrixIons);
        if (tissueIons.Length < MinIons)
        {
            return change;
        }

        var (now, then) = (Describe(recent, tissueIons, matrixIons), Describe(earlier, tissueIons, matrixIons));
        if (Math.Min(now.Lit.Length, then.Lit.Length) < MinPixels)
        {
            return change;
        }

        var pairs = isStep || tissueIons.Length >= MinIonsAtADistance ? LikePixels.Pair(now.Pixels, then.Pixels) : [];
        return change with
        {
            All = OverAll(recent, now, then),
            Like = OverPairs(recent, now, then, pairs),
            LikeShare = (double)pairs.Count / (now.Lit.Length + then.Lit.Length),
        };
    }

    private static TissueChange OverAll(PixelSample recent, Side now, Side then)
    {
        static Estimate Typical(Side side, Func<int, double> level) => side.Lit.Select(level).ToArray().MedianEstimate(side.Lit.Length);

        var before = Typical(then, then.Pixels.Level);
        var matrix = then.Lit.Select(pixel => then.Matrix[pixel]).Median();
        return new TissueChange(
            Typical(now, now.Pixels.Level) - before,
            LeastFall(recent, now.Lit, Array.ConvertAll(now.Lit, pixel => now.Pixels.Level(pixel) - before.Value)),
            matrix > 0 ? Typical(now, pixel => LogRatio(now.Matrix[pixel], matrix)) : null);
    }

    private static TissueChange? OverPairs(PixelSample recent, Side now, Side then, List<(int Recent, int Earlier)> pairs)
    {
        int[] pixels = [.. pairs.Select(pair => pair.Recent)];
        var independent = Math.Min(pixels.Distinct().Count(), pairs.Select(pair => pair.Earlier).Distinct().Count());
        if (independent < MinPixels)
        {
            return null;
        }

        double[] tissue = [.. pairs.Select(pair => now.Pixels.Level(pair.Recent) - then.Pixels.Level(pair.Earlier))];
        double[] matrix =
        [
            .. pairs.Where(pair => then.Matrix[pair.Earlier] > 0)
                .Select(pair => LogRatio(now.Matrix[pair.Recent], then.Matrix[pair.Earlier])),
        ];
        return new TissueChange(
            tissue.MedianEstimate(independent),
            LeastFall(recent, pixels, tissue),
            2 * matrix.Length > pairs.Count ? matrix.MedianEstimate(independent) : null);
    }

    /// <summary>The highest median of <paramref name="ratios"/> in a stretch or a line. One that has none counts as not fallen.</summary>
    private static double LeastFall(PixelSample recent, int[] pixels, double[] ratios)
    {
        Span<double> chosen = new double[ratios.Length];
        var least = double.MinValue;
        foreach (var isInPart in recent.Parts)
        {
            var count = 0;
            for (var i = 0; i < pixels.Length; i++)
            {
                chosen[count] = ratios[i];
                count += isInPart[pixels[i]] ? 1 : 0;
            }

            least = Math.Max(least, Robust.QuantileInPlace(chosen[..count], 0.5).NullIfNaN() ?? 0);
        }

        return least;
    }

    private static SignalChange BesideTissue(SignalChange change, int[] matrixIons)
    {
        (int Line, double Level)[] Levels(PixelSample sample) =>
        [
            .. sample.MarginLines.Select((line, i) => (line, Level: Math.Log(Sum(sample.MarginIons(i), matrixIons))))
                .Where(pixel => double.IsFinite(pixel.Level)),
        ];

        static Estimate Typical((int Line, double Level)[] pixels) =>
            Array.ConvertAll(pixels, each => each.Level).MedianEstimate(pixels.Length);

        var (now, then) = (Levels(change.Recent), Levels(change.Earlier));
        return Math.Min(now.Length, then.Length) < MinMarginPixels ? change : change with
        {
            MatrixBeside = Typical(now) - Typical(then),
            MatrixBesideEveryLine = now.GroupBy(pixel => pixel.Line, pixel => pixel.Level).Max(Robust.Median) - Typical(then).Value,
        };
    }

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

    /// <summary>Early in a run, bare matrix may have passed for tissue because its ions were not yet known. It is left dark.</summary>
    private Side Describe(PixelSample sample, int[] tissueIons, int[] matrixIons)
    {
        var all = Enumerable.Range(0, sample.TissuePixels);
        ReadOnlySpan<float> IfTissue(int pixel) => finder.IsTissue(sample.TissueIons(pixel)) ? sample.TissueIons(pixel) : [];
        var pixels = new Composition(tissueIons, sample.TissuePixels, IfTissue);
        return new Side(pixels, [.. all.Where(pixels.IsLit)], [.. all.Select(i => Sum(sample.TissueIons(i), matrixIons))]);
    }

    private sealed record Side(Composition Pixels, int[] Lit, double[] Matrix);
}
