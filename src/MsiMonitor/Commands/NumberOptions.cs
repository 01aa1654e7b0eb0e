using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>Options that take a number, and say what they expect when they get something else.</summary>
internal static class NumberOptions
{
    public static Option<Tolerance?> Tolerance(
        string name = "--tolerance",
        string description = "Half the m/z window, such as 10ppm or 0.2Da. By default it follows the run's resolution.") => new(name)
        {
            Description = description,
            CustomParser = result => Require(result, name, "a positive number and its unit, such as 10ppm or 0.2Da", ParseTolerance),
        };

    public static Option<double?> Positive(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "X",
        CustomParser = result => Require(result, name, "a positive number", ParsePositive),
    };

    public static Option<int?> Whole(string name, string description, int min = 1, int max = int.MaxValue) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result => Require<int>(
            result,
            name,
            max == int.MaxValue ? $"a whole number of at least {min}" : $"a whole number from {min} to {max}",
            text => int.TryParse(text, CultureInfo.InvariantCulture, out var n) && n >= min && n <= max ? n : null),
    };

    // Without thousands separators, or 798,54 would pass as 79854.
    public static double? ParsePositive(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var x) && x > 0 && double.IsFinite(x) ? x : null;

    private static Tolerance? ParseTolerance(string text)
    {
        double? In(string unit) => text.EndsWith(unit, StringComparison.OrdinalIgnoreCase) ? ParsePositive(text[..^unit.Length]) : null;
        return In("ppm") is { } ppm ? Spectra.Tolerance.Ppm(ppm) : In("Da") is { } da ? Spectra.Tolerance.Daltons(da) : null;
    }

    private static T? Require<T>(ArgumentResult result, string name, string expected, Func<string, T?> parse)
        where T : struct
    {
        var text = result.Tokens[0].Value.Trim();
        var value = parse(text);
        if (value is null)
        {
            result.AddError($"{name} takes {expected}, not '{text}'.");
        }

        return value;
    }
}
