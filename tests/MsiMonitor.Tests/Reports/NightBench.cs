using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using MsiMonitor.Service;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Nightly;
using MsiMonitor.Service.Nightly.Runners;
using MsiMonitor.Service.Store;
using MsiMonitor.Service.Trends;
using MsiMonitor.Tests.Support;
using MsiMonitor.Tests.Trends;

namespace MsiMonitor.Tests.Reports;

/// <summary>The schedule, the queue and the worker on a clock that the test moves, with jobs whose outcome the test decides.</summary>
internal sealed class NightBench : IJobRunner, IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<RunRecord> _runs = [];
    private ServiceProvider _services = null!;

    public NightBench(string now, string at = "02:00")
    {
        Time = new(DateTimeOffset.Parse(now));
        Settings.DataFolder = _folder["data"];
        Settings.Reports = new() { At = at, TimeZone = OperatingSystem.IsWindows() ? "W. Europe Standard Time" : "Europe/Berlin" };
        Settings.Instruments = [new() { Name = "flex", Folder = Directory.CreateDirectory(_folder["flex"]).FullName }];
        Settings.Receivers = [new() { Name = "head", Kind = ReceiverKind.Webhook, Url = "http://127.0.0.1:9/never-started" }];
        Restart();
    }

    public FakeTimeProvider Time { get; private set; }

    public ServiceSettings Settings { get; } = new();

    public ReportQueue Queue => _services.GetRequiredService<ReportQueue>();

    public NightWatch Watch => _services.GetRequiredService<NightWatch>();

    /// <summary>The titles of the jobs that were started, in order.</summary>
    public ConcurrentQueue<string> Started { get; } = [];

    /// <summary>Whether a job finishes. One that does not leaves its page behind, as if it had been killed.</summary>
    public Func<ReportOrder, bool> Finishes { get; set; } = _ => true;

    public Notification[] Digests =>
    [
        .. Directory.GetFiles(Settings.DataFolder, "0*.json", SearchOption.AllDirectories)
            .Select(File.ReadAllText).Where(text => text.Contains("night/"))
            .Select(text => System.Text.Json.JsonSerializer.Deserialize<Posted>(text, JsonConventions.Options)!.Message)
            .OrderBy(message => message.At),
    ];

    public string WorkFolder => _folder["work"];

    public bool OutlivesService => false;

    /// <summary>Of the runs that complete from now on.</summary>
    public int MeasuresVersion { get; set; } = RunRecord.CurrentMeasuresVersion;

    /// <summary>A run that has just completed.</summary>
    public RunSummary Complete(int number, Func<RunSummary, RunSummary>? change = null, params AlertRecord[] alerts)
    {
        var record = TrendRecords.Completed(number, tic: 100, Time.GetUtcNow());
        var run = record.Run with { Spectra = 100 };
        record = record with { Run = change?.Invoke(run) ?? run, Alerts = alerts, MeasuresVersion = MeasuresVersion };
        File.WriteAllText(Path.Combine(_folder["flex"], $"{run.Name}.imzML"), "");
        _services.GetRequiredService<RunStore>().Save(record, tic: null);
        _services.GetRequiredService<TrendBoard>().Put(TrendRun.Of(record));
        _runs.Add(record);
        return record.Run;
    }

    /// <summary>Moves the clock, forwards or back, and does all the work that is due.</summary>
    public async Task AtAsync(string moment)
    {
        var to = DateTimeOffset.Parse(moment);
        (to < Time.GetUtcNow() ? (Action<DateTimeOffset>)Time.AdjustTime : Time.SetUtcNow)(to);
        var worker = _services.GetRequiredService<ReportWorker>();
        for (var round = 0; round < 12; round++)
        {
            Watch.Step();
            worker.Step();
            await worker.Busy;
        }
    }

    public void Restart(string? at = null, bool withTrends = true)
    {
        _services?.Dispose();
        Time = at is null ? Time : new(DateTimeOffset.Parse(at));
        _services = new ServiceCollection().AddMonitor(Settings)
            .AddSingleton<TimeProvider>(Time).AddSingleton<ILogger>(NullLogger.Instance).AddSingleton<IJobRunner>(this)
            .AddSingleton<ReportWorker>().BuildServiceProvider();
        _runs.Where(_ => withTrends).ToList().ForEach(record => _services.GetRequiredService<TrendBoard>().Put(TrendRun.Of(record)));
        Watch.Step();
    }

    public Task<string> RunAsync(JobFolder folder, CancellationToken cancellation)
    {
        var order = DurableFile.ReadJson<ReportOrder>(folder.Order);
        Started.Enqueue(order.Title);
        File.WriteAllText(Path.Combine(folder.Output, "report.html"), $"job {Started.Count}");
        if (Finishes(order))
        {
            File.WriteAllText(Path.Combine(folder.Output, "report.json"), """{"runs":[]}""");
        }

        return Task.FromResult("It was killed.");
    }

    public Task<string> ResumeAsync(JobFolder folder, CancellationToken cancellation) => Task.FromResult("It is gone.");

    public void Dispose()
    {
        _services.Dispose();
        _folder.Dispose();
    }

    private sealed record Posted(Notification Message);
}
