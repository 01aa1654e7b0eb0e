using MathNet.Numerics.Statistics;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Peaks;

/// <summary>The default half-window for matching peaks, from the resolution that the data themselves show.</summary>
internal static class ResolutionTolerance
{
    private const double FloorPpm = 5;
    private const int StrongPeaks = 50;
    private const int MinMatches = 8;
    private const double Deviations = 4;

    /// <summary>The median of |a - b| for two draws from one normal distribution, in standard deviations: 0.6745 √2.</summary>
    private const double MedianDifference = 0.954;

    /// <summary>Against masses stretched by this much, every match is chance.</summary>
    private const double DecoyScale = 1.0137;

    /// <summary>Neighbours share most peaks; pixels further apart also show how mass varies with the height of the tissue.</summary>
    private static readonly int[] Lags = [1, 7];

    /// <summary>
    /// Half the median peak width where there are widths, and otherwise four standard deviations of a peak's position from pixel
    /// to pixel. Never under 5 ppm, which is also the answer when the lists show nothing, as when they are empty or already aligned.
    /// </summary>
    /// <param name="peakLists">Some dozens to hundreds of picked spectra, in acquisition order.</param>
    public static Tolerance Estimate(IReadOnlyList<Spectrum> peakLists)
    {
        var lists = peakLists.Select(list => (List: list, Strong: Strongest(list))).Where(entry => entry.Strong.Length > 0).ToList();
        var widths = lists.Where(entry => !entry.List.Width.IsEmpty)
            .SelectMany(entry => entry.Strong.Select(i => new Spread(entry.List.Mz[i], entry.List.Width[i])))
            .Where(width => width.Daltons > 0).ToList();
        if (widths.Count > 0)
        {
            return Scale(widths, 0.5);
        }

        var masses = lists.ConvertAll(entry => Array.ConvertAll(entry.Strong, i => entry.List.Mz[i]));
        var shifts = Shifts(masses, 1);
        var isOnFixedAxis = shifts.Count(pair => pair.From == pair.To) >= 0.2 * shifts.Count;
        var decoys = Shifts(masses, DecoyScale).ConvertAll(Spread.Between);
        return isOnFixedAxis ? FromHops(shifts, decoys, peakLists) : FromScatter(shifts.ConvertAll(Spread.Between), decoys);
    }

    private static List<(double From, double To)> Shifts(List<double[]> masses, double scale) =>
    [
        .. Lags.SelectMany(lag => masses.Zip(masses.Skip(lag)))
            .SelectMany(lists => Match(lists.First, Array.ConvertAll(lists.Second, mz => mz * scale))),
    ];

    /// <summary>
    /// Pairs of different ions that happen to be near spread evenly, so the narrow core of the shifts is followed outwards.
    /// </summary>
    private static Tolerance FromScatter(List<Spread> shifts, List<Spread> decoys)
    {
        var core = shifts;
        var typical = 2 * shifts.Select(shift => shift.Ppm).LowerQuartile();
        for (var round = 0; round < 4; round++)
        {
            core = shifts.FindAll(shift => shift.Ppm <= 5 * typical);
            typical = core.Select(shift => shift.Ppm).Median();
        }

        return IsChance(core, decoys) ? Tolerance.Ppm(FloorPpm) : Scale(core, Deviations / MedianDifference);
    }

    /// <summary>On a fixed axis a peak stays put or hops by whole steps, and the window must take in the hops.</summary>
    private static Tolerance FromHops(List<(double From, double To)> shifts, List<Spread> decoys, IReadOnlyList<Spectrum> peakLists)
    {
        var hops = shifts.Where(pair => pair.From != pair.To).GroupBy(pair => pair)
            .Where(same => ExcludeEachOther(same.Key, peakLists))
            .SelectMany(same => same.Select(Spread.Between)).ToList();
        if (hops.Count < 0.03 * shifts.Count || IsChance(hops, decoys))
        {
            return Tolerance.Ppm(FloorPpm);
        }

        // If a share p of the pairs differ by one step, a position's standard deviation is √(p / 2) steps.
        return Scale(hops, Math.Max(1.5, Deviations * Math.Sqrt(0.5 * hops.Count / shifts.Count)));
    }

    /// <summary>One ion is at one mass or the other, so only noise brings them together. Two ions meet as often as chance has it.</summary>
    private static bool ExcludeEachOther((double From, double To) pair, IReadOnlyList<Spectrum> peakLists)
    {
        var (first, second, both) = (0, 0, 0);
        foreach (var list in peakLists)
        {
            var (from, to) = (Holds(list, pair.From) ? 1 : 0, Holds(list, pair.To) ? 1 : 0);
            (first, second, both) = (first + from, second + to, both + (from * to));
        }

        return both <= 0.5 * first * second / peakLists.Count;
    }

    /// <summary>Whether the closer half of the matches is not clearly more than unrelated masses give at that distance.</summary>
    private static bool IsChance(List<Spread> matches, List<Spread> decoys)
    {
        // A little beyond the median, since on a fixed axis most matches lie at just that distance.
        var reach = 1.05 * matches.Select(match => match.Daltons).Median();
        return matches.Count(match => match.Daltons <= reach) < MinMatches + (1.5 * decoys.Count(decoy => decoy.Daltons <= reach));
    }

    /// <summary>
    /// A multiple of the median spread: in daltons if the spread hardly grows with mass, as in ion traps, and otherwise in ppm.
    /// </summary>
    private static Tolerance Scale(List<Spread> spreads, double factor)
    {
        var byMass = spreads.OrderBy(spread => spread.Mz).ToArray();
        var (light, heavy) = (Spread.Median(byMass[..((byMass.Length + 1) / 2)]), Spread.Median(byMass[(byMass.Length / 2)..]));
        var isAbsolute = heavy.Mz > 1.2 * light.Mz && heavy.Daltons / light.Daltons < Math.Pow(heavy.Mz / light.Mz, 0.25);
        var daltons = factor * Spread.Median(byMass).Daltons;
        return isAbsolute && daltons >= Tolerance.Ppm(FloorPpm).At(byMass[^1].Mz)
            ? Tolerance.Daltons(daltons)
            : Tolerance.Ppm(Math.Max(FloorPpm, factor * spreads.Select(spread => spread.Ppm).Median()));
    }

    /// <summary>The indices of the tallest peaks, ascending. Zeros are not peaks.</summary>
    private static int[] Strongest(Spectrum list) =>
    [
        .. Enumerable.Range(0, list.Count).Where(i => list.Intensity[i] > 0 && list.Mz[i] > 0)
            .OrderByDescending(i => list.Intensity[i]).Take(StrongPeaks).Order(),
    ];

    /// <summary>Masses that are each other's nearest, and closer than isotopes or than a linear TOF's peak width.</summary>
    private static IEnumerable<(double From, double To)> Match(double[] first, double[] second) => first
        .Select(mz => (From: mz, To: Nearest(second, mz)))
        .Where(pair => Nearest(first, pair.To) == pair.From && Math.Abs(pair.To - pair.From) <= (pair.From < 2000 ? 0.6 : pair.From / 500));

    private static double Nearest(double[] sorted, double mz)
    {
        var found = Array.BinarySearch(sorted, mz);
        var above = Math.Min(found < 0 ? ~found : found, sorted.Length - 1);
        return above > 0 && mz - sorted[above - 1] < sorted[above] - mz ? sorted[above - 1] : sorted[above];
    }

    private static bool Holds(Spectrum list, double mz) => list.Mz.BinarySearch(mz) is >= 0 and var index && list.Intensity[index] > 0;

    /// <summary>A width or a shift, at a mass.</summary>
    private readonly record struct Spread(double Mz, double Daltons)
    {
        public double Ppm => Daltons / Mz * 1e6;

        public static Spread Between((double From, double To) pair) => new(pair.From, Math.Abs(pair.To - pair.From));

        public static Spread Median(Spread[] spreads) =>
            new(spreads.Select(spread => spread.Mz).Median(), spreads.Select(spread => spread.Daltons).Median());
    }
}
