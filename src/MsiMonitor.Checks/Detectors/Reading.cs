using System.Globalization;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Detectors;

internal enum Judgement
{
    NotMeasurable,
    Clear,

    /// <summary>Between the thresholds for raising and for resolving, where an alert stays as it is.</summary>
    Doubtful,
    Faulty,
}

/// <summary>What a check sees at one moment.</summary>
/// <param name="Detail">A sentence with the numbers, which must read as well after the run; or why there are none, and what to do.</param>
internal sealed record Reading(Judgement Judgement, string Detail, double? Value = null, Onset Onset = default)
{
    /// <summary>How bad the value is, on any scale that rises with it. By default the value's size.</summary>
    public double? Badness { get; init; }

    /// <summary>Whether it takes in all that has been acquired, so that it has no place and replaces those before it.</summary>
    public bool IsOfWholeRun { get; init; }

    /// <summary>Whether it is the last word on a run, and so needs no further reading to confirm it.</summary>
    public bool IsConclusive { get; init; }

    /// <summary>For a clear reading, the first spectrum that an earlier symptom has not touched, if that is known.</summary>
    public int? End { get; init; }

    public static Reading NotMeasurable(string why) => new(Judgement.NotMeasurable, why);

    /// <summary>An intensity for a sentence: whole numbers where they are readable, since the unit is arbitrary.</summary>
    public static string Intensity(double value) => value.ToString(value is >= 100 and < 1e9 ? "N0" : "G3", CultureInfo.InvariantCulture);

    public static Judgement Judge(bool isFaulty, bool isClear) =>
        isFaulty ? Judgement.Faulty : isClear ? Judgement.Clear : Judgement.Doubtful;

    /// <summary>Whether this says more of a finished run than an earlier reading does.</summary>
    public bool Supersedes(Reading earlier) => Judgement == Judgement.Faulty != (earlier.Judgement == Judgement.Faulty)
        ? Judgement == Judgement.Faulty
        : (IsOfWholeRun && earlier.IsOfWholeRun) || Rank > earlier.Rank;

    private double Rank => Badness ?? Math.Abs(Value ?? 0);
}
