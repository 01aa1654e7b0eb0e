using System.Text.RegularExpressions;

namespace MsiMonitor.Spectra.Tables;

/// <summary>
/// The m/z in the name of a column or row: 760.585, but also "m/z 760,585", "mz_760.585", R's "X760.585" or "760.585 Da".
/// </summary>
internal static partial class MzLabel
{
    /// <summary>Bounds the pattern's backtracking.</summary>
    private const int MaxLength = 200;

    /// <summary>A lone mark is always decimal here: 104.107 is a mass whatever the file's intensities look like.</summary>
    public static double? Parse(ReadOnlySpan<char> label) =>
        label.Length <= MaxLength && Label().Match(CsvNumber.ToHalfWidth(label)) is { Success: true } match
        && match.Groups["mz"].ValueSpan is var number
        && CsvNumber.TryParse(number, number.Contains('.') ? '.' : ',', out var mz) && mz is > 0 and < Limits.Mz
            ? mz
            : null;

    [GeneratedRegex(
        @"^(m[/._ ]?z|mass|x(?=[0-9]+\.))?[\s_=:.]*(?<mz>[0-9]([0-9.,'\s]*[0-9])?(e[+-]?[0-9]+)?)\s*(m/?z|Da|Th|u)?\s*((±|\+/-).*)?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Label();
}
