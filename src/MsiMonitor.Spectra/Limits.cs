namespace MsiMonitor.Spectra;

/// <summary>What no run may exceed, whatever its format. Each lies well above real use; docs/limits.md states them all.</summary>
internal static class Limits
{
    /// <summary>The spectra of a run, and the cells of an image.</summary>
    public const int Pixels = 100_000_000;

    /// <summary>Twice the longest FT-ICR spectra.</summary>
    public const int Points = 32_000_000;

    /// <summary>One array or frame, stored or unpacked: <see cref="Points"/> doubles.</summary>
    public const int ArrayBytes = Points * sizeof(double);

    /// <summary>Every m/z lies below it.</summary>
    public const double Mz = 1e8;

    public static string TooManyPoints { get; } = FormattableString.Invariant($"there are more points than the limit of {Points:N0}");

    public static string TooManyBytes { get; } = $"the data exceed the limit of {ArrayBytes / 1_000_000} MB";

    public static string NoPosition { get; } =
        FormattableString.Invariant($"the position is missing or not a whole number within ±{int.MaxValue:N0}");

    public static string TooManyPixels(int limit) => FormattableString.Invariant($"it exceeds the limit of {limit:N0} pixels");
}
