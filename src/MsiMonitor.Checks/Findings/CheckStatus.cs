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

/// <summary>Where one check stands now.</summary>
/// <param name="Detail">The latest reading in words, or why there is none.</param>
/// <param name="Value">The number that the check compares with its threshold; null when it is not measurable.</param>
internal sealed record CheckStatus(string Check, CheckState State, string Detail, double? Value);
