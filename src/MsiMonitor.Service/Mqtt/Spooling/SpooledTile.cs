using MsiMonitor.Service.Intake;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Imzml;

namespace MsiMonitor.Service.Mqtt.Spooling;

/// <summary>A tile that came over MQTT, or the reason why there is none under its number.</summary>
internal sealed record SpooledTile(SpooledRun Run) : Tile
{
    /// <summary>Null if it has no spectra.</summary>
    public string? ImzmlPath { get; init; }

    public string? Problem { get; init; }

    /// <summary>The tile may yet come, so its problem is not reported.</summary>
    public bool IsAwaited { get; init; }

    public override Tile? Refresh() => Run.TileAt(Number) is { } now && (now.ImzmlPath is null || File.Exists(now.ImzmlPath)) ? now : null;

    public override Task<string?> WhyNotReadyAsync() => Task.FromResult(Run.TileAt(Number) is { IsAwaited: true } ? Problem : null);

    public override SpectrumReader Open() => Problem is not null ? throw new UnusableInputException(Name, Problem)
        : ImzmlPath is null ? new NoSpectra(Name)
        : ImzmlReader.Open(ImzmlPath);

    private sealed class NoSpectra(string name) : SpectrumReader
    {
        public override RunHeader Header { get; } = new() { Name = name };

        public override double Progress => 1;

        public override bool Read(Spectrum spectrum) => false;
    }
}
