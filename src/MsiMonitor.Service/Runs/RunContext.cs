using Microsoft.Extensions.Logging;
using MsiMonitor.Checks;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Runs;

/// <summary>What all runs share.</summary>
internal sealed record RunContext(ServiceSettings Settings, RunStore Store, RunBoard Board, TimeProvider Time, ILogger Log)
{
    public CheckOptions ChecksFor(RunKey key, RunHeader header) => Settings.ChecksFor(Settings.FindInstrument(key.Instrument), header);

    public string? MethodFor(RunKey key, RunHeader header) => Settings.MethodFor(Settings.FindInstrument(key.Instrument), header)?.Name;
}
