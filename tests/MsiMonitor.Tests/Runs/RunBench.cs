using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Metrics;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;
using Prometheus;

namespace MsiMonitor.Tests.Runs;

/// <summary>The service from folder to store, on real files, with a clock that the test moves and no thread of its own.</summary>
internal sealed class RunBench : IRunIntake, IDisposable
{
    private readonly TempFolder _folder = new();
    private DataFolder _data = null!;
    private FolderScanner _scanner = null!;
    private IMetricFactory _metrics = null!;
    private InstrumentRuns _runs = null!;

    public RunBench()
    {
        Directory.CreateDirectory(Watched);
        Start();
    }

    public FakeTimeProvider Time { get; } = new(DateTimeOffset.UtcNow);

    public ServiceSettings Settings { get; } = new();

    public DataFolder DataFolder => _data;

    public RunStore Store { get; private set; } = null!;

    public RunBoard Board { get; private set; } = null!;

    public string Watched => _folder["flex"];

    public string Data => _folder["data"];

    public IReadOnlyList<RunSummary> Runs => Store.Runs(new RunFilter());

    public RunSummary Run => Assert.Single(Runs);

    public double SpectraTotal => _metrics.CreateCounter("msi_spectra_total", "", ["instrument"]).WithLabels("flex").Value;

    public string this[string name] => Path.Combine(Watched, name);

    public AlertRecord[] Alerts(string check) =>
        [.. Store.Alerts(new AlertFilter()).Select(listed => listed.Alert).Where(alert => alert.Check == check)];

    public void Scan() => _scanner.Rescan(CancellationToken.None);

    public bool Step() => _runs.Step();

    /// <summary>Looks at the folder, lets at least <paramref name="seconds"/> pass, and does all the work that is due.</summary>
    public void Pass(double seconds = 0, Action? afterEachStep = null)
    {
        Scan();
        foreach (var pause in new[] { 0, seconds, 0.25 })
        {
            Time.Advance(TimeSpan.FromSeconds(pause));
            while (Step())
            {
                afterEachStep?.Invoke();
            }
        }
    }

    /// <summary>As after kill -9: nothing is saved on the way out.</summary>
    public void Restart(Action? meanwhile = null)
    {
        Stop();
        meanwhile?.Invoke();
        Start();
    }

    public void DeleteTiles(int first, int last) => Enumerable.Range(first, last - first + 1)
        .SelectMany(number => Directory.GetFiles(Watched, $"brain.tile{number}.*")).ToList().ForEach(File.Delete);

    public void Offer(RunListing listing) => _runs.Offer(listing);

    public void CaughtUp(string instrument) => _runs.CaughtUp();

    public void Dispose()
    {
        Stop();
        _folder.Dispose();
    }

    private void Start()
    {
        var log = NullLogger.Instance;
        _data = DataFolder.Open(Data);
        Store = new RunStore(_data, log);
        _metrics = Metrics.WithCustomRegistry(Metrics.NewCustomRegistry());
        Board = new RunBoard(Store, new RunCounters(_metrics, Store, Settings), Time, log);
        _runs = new InstrumentRuns("flex", new RunContext(Settings, Store, Board, Time, log));
        _scanner = new FolderScanner(new FolderLayout("flex", Watched, TilePattern.Default), this, Time, log);
    }

    private void Stop()
    {
        _runs.Dispose();
        Store.Dispose();
        _data.Dispose();
    }
}
