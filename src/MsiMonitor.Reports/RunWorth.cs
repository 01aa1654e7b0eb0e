using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Reports;

/// <summary>What a run is worth, in the words that commands, messages and reports all lead with.</summary>
internal static class RunWorth
{
    /// <summary>Rounded down, so that only a run without a spoiled pixel reads 100%.</summary>
    public static string Percent(double share) =>
        // The addend makes up for products such as 0.29 * 100, which falls just short of 29.
        share >= 1 ? "100%" : $"{Math.Min(99, (int)((share * 100) + 1e-9))}%";

    /// <summary>Null if neither figure is known.</summary>
    public static string? InWords(double? usableShare, int? structuredIons)
    {
        var ions = structuredIons switch
        {
            null => null,
            0 => "no ion shows structure",
            1 => "1 ion shows structure",
            var count => $"{count:N0} ions show structure",
        };
        return (usableShare, ions) switch
        {
            ({ } share, null) => $"{Percent(share)} of the tissue is usable.",
            ({ } share, _) => $"{Percent(share)} of the tissue is usable, {(share > 0 && structuredIons == 0 ? "but" : "and")} {ions}.",
            (null, [var first, .. var rest]) => $"{char.ToUpperInvariant(first)}{rest}.",
            _ => null,
        };
    }

    /// <summary>For a title or a line of a list, as in "Fail, 62% usable".</summary>
    public static string Headline(Verdict verdict, double? usableShare) =>
        usableShare is { } share ? $"{verdict}, {Percent(share)} usable" : $"{verdict}";
}
