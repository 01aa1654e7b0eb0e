namespace MsiMonitor.Checks.Section;

/// <summary>One way to divide a run's pixels into tissue and background, with the evidence that it is the right one.</summary>
/// <param name="Valley">See <see cref="ValleyThreshold.Valley"/>.</param>
/// <param name="OnOutline">The share of the acquired area's outline that it calls background.</param>
/// <param name="Within">The same share of all other pixels.</param>
/// <param name="Contrast">The median score of its tissue less that of its background.</param>
/// <param name="Tissue">Each ion's typical intensity on its tissue.</param>
/// <param name="Background">The same on its background.</param>
internal sealed record SectionSplit(
    TissueRule Rule, double Valley, double OnOutline, double Within, double Contrast, double[] Tissue, double[] Background)
{
    /// <summary>An ion is missing from a place where it has less than this share of its intensity at the other.</summary>
    private const double MissingShare = 0.25;

    /// <summary>Below this share it is absent. Tissue seldom suppresses the matrix that far.</summary>
    private const double AbsentShare = 0.08;

    private const int LinesForFaint = 16;

    /// <summary>An ion that is this many times as strong beside the tissue is suppressed on it, and so none of the tissue's.</summary>
    private const double Suppression = 1.5;

    /// <summary>The background lacks most of what the tissue has. One kind of tissue shares most of it with another.</summary>
    public bool LacksTissueIons =>
        Sum(Tissue, ion => Background[ion] < MissingShare * Tissue[ion]) is > 0 and var missing
        && missing >= 0.7 * Sum(Tissue, ion => Background[ion] < Suppression * Tissue[ion]);

    /// <summary>How much more the outline is background than the rest, as an odds ratio.</summary>
    public double OutlineOdds => Odds(OnOutline) / Odds(Within);

    /// <summary>Among splits that are all believable, the best covers the outline and little else.</summary>
    public double Merit => (2 * OnOutline) - Within;

    /// <summary>Whether a modest loss of gain would turn its tissue into background.</summary>
    public bool IsNarrow => Rule.Score == TissueScore.Signal && Contrast < Math.Log(10);

    /// <summary>
    /// A background that lacks the tissue's ions need only lean towards the outline. One that differs less must surround the tissue,
    /// stand well apart from it and have no ions of its own, or it could as well be an outer layer such as a cortex.
    /// </summary>
    /// <param name="leeway">1 to find a background, and less to keep one, so that the labels do not flicker.</param>
    public bool IsBelievable(AcquiredArea area, double leeway)
    {
        var isPlain = LacksTissueIons && OnOutline >= 0.3 * leeway
            && ((OutlineOdds >= 3 * leeway && Valley * leeway <= 0.8) || (Valley <= 0.1 && OutlineOdds >= leeway));
        var isFaint = area.Lines >= LinesForFaint && (area.IsRectangular || (OnOutline >= 0.85 * leeway && Valley * leeway <= 0.25))
            && OnOutline >= 0.65 * leeway && OutlineOdds >= 4 * leeway && Valley * leeway <= 0.55 && Contrast >= Math.Log(2.2) * leeway
            && Sum(Background, ion => Tissue[ion] < AbsentShare * Background[ion]) <= 0.1 * Background.Sum();
        return (isPlain || isFaint) && !IsInsideOut(area);
    }

    /// <summary>
    /// Whether an ion belongs to the matrix, listed or not: it is at least half as strong beside the tissue as on it, and such ions
    /// make up the background. In one that is merely dimmer, none does.
    /// </summary>
    public bool[] MatrixIons()
    {
        bool[] beside = [.. Background.Zip(Tissue, (outer, inner) => outer > inner / 2)];
        return LacksTissueIons && Sum(Background, ion => beside[ion]) > Background.Sum() / 2 ? beside : new bool[beside.Length];
    }

    /// <summary>Whether some ions are together at least as strong beside the tissue as on it.</summary>
    public bool IsRichIn(Func<int, bool> ions) => Sum(Background, ions) >= Sum(Tissue, ions);

    /// <summary>
    /// Bright specks or holes in a tissue divide a run as cleanly as a section on a slide does. But nobody draws an outline round mostly
    /// nothing, and a background is the poorer in ions.
    /// </summary>
    private bool IsInsideOut(AcquiredArea area)
    {
        int OnlyIn(double[] here, double[] there) => here.Where((own, ion) => there[ion] < AbsentShare * own).Count();
        return area.IsRectangular
            ? (Within > 0.9 && !area.MayBeAllMargin) || (Within > 0.75 && OnlyIn(Background, Tissue) > OnlyIn(Tissue, Background))
            : Within > (Valley <= 0.1 && Rule.Score == TissueScore.Signal ? 0.6 : 0.3);
    }

    private static double Odds(double share) => (share + 0.005) / (1.005 - share);

    private static double Sum(double[] ions, Func<int, bool> include) => Enumerable.Range(0, ions.Length).Where(include).Sum(i => ions[i]);
}
