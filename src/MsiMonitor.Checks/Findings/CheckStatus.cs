using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Findings;

internal enum CheckState
{
    NotMeasurable,
    Ok,
    Firing,

    /// <summary>Another check's alert explains whatever this one would see.</summary>
    Silenced,

    /// <summary>Switched off in the settings.</summary>
    Disabled,
}

/// <summary>Where one check stands: on its latest reading while the run grows, and on its worst once the run has ended.</summary>
/// <param name="Detail">That reading in words, or why there is none and what to do about that.</param>
/// <param name="Value">The number that the check compares with its threshold; null when it is not measurable.</param>
internal sealed record CheckStatus(string Check, CheckState State, string Detail, double? Value)
{
    /// <summary>For a finished run, where the worst reading was taken, as in <see cref="Alert.FirstSpectrum"/>.</summary>
    public int? WorstSpectrum { get; init; }

    public Pixel? WorstPixel { get; init; }
}
