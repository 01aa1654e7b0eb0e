using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Mqtt.Brokers;
using MsiMonitor.Service.Mqtt.Spooling;
using MsiMonitor.Service.Store;
using MsiMonitor.Service.Trends;
using MsiMonitor.Simulation;
using MsiMonitor.Simulation.Faults;
using MsiMonitor.Simulation.Instruments;
using MsiMonitor.Simulation.Tiles;
using MsiMonitor.Simulation.Tissue;
using MsiMonitor.Spectra;

namespace MsiMonitor.Demo;

/// <summary>A simulated instrument that acquires one section after another, as real tiles in a watched folder or over MQTT.</summary>
/// <param name="Faults">The fault of each run in turn; none for a healthy instrument.</param>
internal sealed record DemoInstrument(string Name, InstrumentKind Kind, int FirstSeed, params FaultKind[] Faults)
{
    public const double PixelsPerSecond = 180;

    private const int RunsKept = 5;

    /// <summary>Of 8,000 pixels: about 16 seconds into a run of 44.</summary>
    private const double FaultOnset = 0.35;

    private static readonly TimeSpan SampleChange = TimeSpan.FromSeconds(5);
    private static readonly TissueKind[] Tissues = [TissueKind.Brain, TissueKind.Kidney, TissueKind.Tumour];

    public static IReadOnlyList<DemoInstrument> All { get; } =
    [
        new("simulated-healthy", InstrumentKind.Orbitrap, FirstSeed: 1_000) { UsesMqtt = true },
        new("simulated-faulty", InstrumentKind.QTof, FirstSeed: 3,
            [.. new[] { "signal-step", "alternating-stripes", "dropout", "mass-drift", "hot-spots" }
                .Select(name => FaultKind.Find(name)!)]),
    ];

    public bool UsesMqtt { get; init; }

    /// <summary>Goes on until it is cancelled. A watched folder gets a history first; of later runs only the latest are kept.</summary>
    public async Task AcquireAsync(IServiceProvider monitor, CancellationToken cancellation)
    {
        var (settings, time) = (monitor.GetRequiredService<ServiceSettings>(), monitor.GetRequiredService<TimeProvider>());
        var access = new BrokerAccess(monitor.GetRequiredService<EmbeddedBroker>().Address, settings.Mqtt);
        var folder = settings.FindInstrument(Name)?.Folder;
        var player = new TilePlayer(time) { PixelsPerSecond = PixelsPerSecond };
        if (settings.FindInstrument(Name) is { Folder: not null } watched)
        {
            DemoHistory.Write(watched, monitor.GetRequiredService<TrendBoard>(), time.GetUtcNow(), cancellation);
        }

        for (var index = 0; ; index++)
        {
            using (var run = Open(index))
            {
                await using var broker = UsesMqtt ? await TileBroker.ConnectAsync(access, Name, RunName(index), time, cancellation) : null;
                await player.PlayAsync(run, broker ?? (ITileDestination)new TileFolder(folder!, RunName(index)), cancellation);
            }

            await Task.Delay(SampleChange, time, cancellation);
            if (index >= RunsKept)
            {
                Discard(RunName(index - RunsKept), folder, monitor);
            }
        }
    }

    /// <summary>The spectra of the instrument's run number <paramref name="index"/>, from 0.</summary>
    public SpectrumReader Open(int index)
    {
        var scenario = new Scenario { Name = RunName(index), Seed = FirstSeed + index, Instrument = Kind, Tissue = TissueOf(index) };
        return Faults is []
            ? scenario.Open()
            : new FaultPlan(Faults[index % Faults.Length]) { At = FaultOnset, Seed = index }.Open(scenario.Open);
    }

    private TissueKind TissueOf(int index) => Tissues[(FirstSeed + index) % Tissues.Length];

    private string RunName(int index) => $"{TissueOf(index).ToString().ToLowerInvariant()}-{index + 1:00}";

    /// <summary>The files go first, or the service would take them for a new run.</summary>
    private void Discard(string run, string? folder, IServiceProvider monitor)
    {
        var key = new RunKey(Name, Folder: "", run, IsTiled: true);
        Array.ForEach(folder is null ? [] : Directory.GetFiles(folder, $"{run}.*"), File.Delete);
        monitor.GetRequiredService<Spool>().Remove(key);
        monitor.GetRequiredService<RunStore>().Remove(key.ToId());
        monitor.GetRequiredService<TrendBoard>().Remove(key.ToId());
    }
}
