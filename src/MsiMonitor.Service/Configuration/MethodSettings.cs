using System.ComponentModel.DataAnnotations;
using System.IO.Enumeration;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Configuration;

/// <summary>Check settings for one kind of run. A run must meet every condition that is given.</summary>
internal sealed class MethodSettings
{
    [Required]
    public string Name { get; set; } = "";

    public string[] Instruments { get; set; } = [];

    /// <summary>Patterns for the run's name, with * and ?, in any letter case.</summary>
    public string[] Runs { get; set; } = [];

    public Polarity? Polarity { get; set; }

    /// <summary>A known matrix under any of its names, or else a piece of the header's text.</summary>
    public string? Matrix { get; set; }

    /// <summary>A spectra.csv from lpm, against which each run's report tests it.</summary>
    [FolderPath]
    public string? ReferenceModel { get; set; }

    public SettingsLayer Checks { get; set; } = SettingsLayer.Empty;

    public bool Covers(InstrumentSettings? instrument) =>
        Instruments is [] || Instruments.Contains(instrument?.Name, StringComparer.OrdinalIgnoreCase);

    public bool Matches(string runName, Polarity polarity, string? matrix) =>
        (Runs is [] || Runs.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, runName)))
        && (Polarity is null || Polarity == polarity)
        && (Matrix is null || (matrix is not null && Mentions(matrix, Matrix)));

    private static bool Mentions(string text, string matrix) => MatrixLibrary.Find(matrix) is { } known
        ? MatrixLibrary.Find(text) == known
        : text.Contains(matrix, StringComparison.OrdinalIgnoreCase);
}
