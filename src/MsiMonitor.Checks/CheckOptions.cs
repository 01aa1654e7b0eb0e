using System.ComponentModel.DataAnnotations;

namespace MsiMonitor.Checks;

/// <summary>Every setting of the engine and its checks.</summary>
internal sealed class CheckOptions
{
    /// <summary>The matrix, by name or formula. Overrides the file's header; without either, the engine tries to recognise it.</summary>
    public string? Matrix { get; set; }

    /// <summary>Ions to track besides those that the engine picks.</summary>
    public double[] Ions { get; set; } = [];

    public StalledOptions Stalled { get; set; } = new();
}

internal sealed class StalledOptions
{
    public bool Enabled { get; set; } = true;

    /// <summary>Seconds without a new spectrum after which an unfinished run counts as stalled.</summary>
    [Range(0.1, 86_400)]
    public double AfterSeconds { get; set; } = 300;
}
