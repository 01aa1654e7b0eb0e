using System.ComponentModel.DataAnnotations;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Configuration;

internal sealed record InstrumentSettings
{
    /// <summary>Labels the instrument's runs and metrics, and is part of each run's identity.</summary>
    [Required]
    public string Name { get; set; } = "";

    /// <summary>The folder to watch, at any depth.</summary>
    [FolderPath]
    public string? Folder { get; set; }

    public TilePattern? TilePattern { get; set; }

    public SettingsLayer Checks { get; set; } = SettingsLayer.Empty;
}
