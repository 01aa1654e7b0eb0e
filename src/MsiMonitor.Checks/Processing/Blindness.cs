namespace MsiMonitor.Checks.Processing;

/// <summary>What the processing of a run has done to a check.</summary>
internal enum Sight
{
    /// <summary>It sees nothing that can be believed.</summary>
    None,

    /// <summary>What it finds is real, but that it finds nothing means little.</summary>
    Partial,

    /// <summary>As <see cref="Partial"/>, and a symptom that came to an end was the processing's doing.</summary>
    LastingOnly,
}

/// <summary>Something that was done to a run after it was acquired.</summary>
/// <param name="Note">What was recognised, and by what.</param>
/// <param name="Why">Why the <paramref name="Checks"/> cannot be measured, and what to do about that.</param>
internal sealed record Blindness(string Note, string Why, Sight Sight, params string[] Checks);
