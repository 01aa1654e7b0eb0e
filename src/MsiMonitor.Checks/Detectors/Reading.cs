using System.Globalization;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Detectors;

internal enum Judgement
{
    NotMeasurable,
    Clear,

    /// <summary>Between the thresholds for raising and for resolving, where an alert stays as it is.</summary>
    Doubtful,
    Faulty,
}

/// <summary>Where in the run a symptom began.</summary>
internal readonly record struct Onset(int Spectrum, Pixel? Pixel)
{
    public static Onset At(in PixelReading pixel) => new(pixel.Index, pixel.Pixel);
}

/// <summary>What a check sees at one moment.</summary>
/// <param name="Detail">A sentence with the numbers, or the reason why there are none.</param>
internal sealed record Reading(Judgement Judgement, string Detail, double? Value = null, Onset Onset = default)
{
    public static Reading NotMeasurable(string why) => new(Judgement.NotMeasurable, why);

    /// <summary>An intensity for a sentence: whole numbers where they are readable, since the unit is arbitrary.</summary>
    public static string Intensity(double value) => value.ToString(value is >= 100 and < 1e9 ? "N0" : "G3", CultureInfo.InvariantCulture);

    public static Judgement Judge(bool isFaulty, bool isClear) =>
        isFaulty ? Judgement.Faulty : isClear ? Judgement.Clear : Judgement.Doubtful;
}
