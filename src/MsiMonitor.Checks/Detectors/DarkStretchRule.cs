namespace MsiMonitor.Checks.Detectors;

/// <summary>
/// How long a stretch of dark pixels must be to be a dropout. Where the slide around the section is dark too, the section's own end looks
/// much like one, so more is asked there.
/// </summary>
/// <param name="Needed">How many places must have gone dark.</param>
/// <param name="MayEndInDark">
/// Whether the surroundings are dark. Each place then counts once, since past the end every line is dark.
/// </param>
/// <param name="Lines">For how many further lines the stretch must last.</param>
internal readonly record struct DarkStretchRule(int Needed, bool MayEndInDark, int Lines)
{
    /// <summary>In a run with scattered dark pixels, the stretch must be at most this likely by chance.</summary>
    private const double Chance = 1e-9;

    /// <summary>A section tapers off, whereas a dropout cuts this share of the width that it had in the last few lines.</summary>
    private const double WholeWidth = 0.85;
    private const int TaperLines = 4;

    /// <summary>A spot of tissue can end at once, so in dark surroundings the least stretch is this many times as long.</summary>
    private const int SpotFactor = 3;

    /// <summary>An outline that was drawn round a section takes in fewer dark lines than this.</summary>
    private const int RimLines = 5;

    /// <summary>Where an outline has narrowed to this share of its width, the next line may be all rim.</summary>
    private const double TipWidth = 0.6;

    private const int LeastLitWeight = 4;

    /// <summary>One lit pixel takes back this many dark ones: noise hides no dropout, and scattered gaps never add up to one.</summary>
    public int LitWeight => MayEndInDark ? Math.Max(LeastLitWeight, Needed / LeastLitWeight) : LeastLitWeight;

    /// <param name="darkShare">Of the pixels so far that were expected to have signal.</param>
    /// <param name="matrixShows">Whether the matrix gives a signal, which it then also does beside the section.</param>
    public static DarkStretchRule For(RunState run, ExpectedSignal expected, DropoutOptions options, double darkShare, bool matrixShows)
    {
        var mayEndInDark = !matrixShows && (expected.HasDarkEnds || expected.HasEmptyEnds || run.Section.HasEmptyBackground);
        var byChance = Math.Log(Chance) / Math.Log(Math.Min(0.9, darkShare));
        var byWidth = mayEndInDark
            ? Math.Max(WholeWidth * expected.TissueWidth(TaperLines), options.LineShare * expected.TissueWidth())
            : options.LineShare * expected.LitWidth;
        var least = options.MinPixels * (mayEndInDark ? SpotFactor : 1);
        var needed = Math.Max(least, Math.Max(byChance, Math.Min(options.MaxPixels, byWidth)));
        var isAtTip = run.Lines.Previous?.Count < TipWidth * run.Section.Area.Width;
        var hasRim = !run.Section.Area.IsRectangular && (isAtTip || (mayEndInDark && expected.HasEmptyEnds));
        return new DarkStretchRule((int)Math.Ceiling(needed), mayEndInDark, hasRim ? RimLines : 0);
    }
}
