using System.Globalization;

namespace MsiMonitor.Reports.Figures;

/// <summary>Numbers as a report prints them. What is unknown is a dash.</summary>
internal static class Numbers
{
    /// <summary>Three significant digits, but whole numbers in full up to ten million.</summary>
    public static string Short(this double value) => Math.Abs(value) switch
    {
        double.NaN or double.PositiveInfinity => "–",
        0 or (>= 100 and < 1e7) => value.ToString("N0", CultureInfo.InvariantCulture),
        >= 1e-3 and < 100 => value.ToString("G3", CultureInfo.InvariantCulture),
        _ => value.ToString("0.##e0", CultureInfo.InvariantCulture),
    };

    public static string Short(this double? value) => Short(value ?? double.NaN);

    public static string AsMz(this double mz) => mz.ToString("0.0000", CultureInfo.InvariantCulture);
}
