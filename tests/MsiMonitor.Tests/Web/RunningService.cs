using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Tests.Support;
using MsiMonitor.Web;

namespace MsiMonitor.Tests.Web;

/// <summary>The whole service on a free loopback port, watching a folder of its own as the instrument "flex".</summary>
internal sealed class RunningService : ILogger, IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private MonitorHost? _host;

    public string Watched => _folder["flex"];

    public string Data => _folder["data"];

    public IServiceProvider Services => _host!.Services;

    public SettableClock Clock { get; } = new();

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public System.Collections.Concurrent.ConcurrentQueue<string> Log { get; } = [];

    /// <param name="toml">More configuration, after the instrument's name and folder.</param>
    public static async Task<RunningService> StartAsync(string toml = "", double rescanSeconds = 0.1)
    {
        var service = new RunningService();
        var config = service._folder["lab.toml"];
        Directory.CreateDirectory(service.Watched);
        File.WriteAllText(
            config,
            $"data_folder = 'data'\nintake.rescan_seconds = {rescanSeconds}\n[[instruments]]\nname = 'flex'\nfolder = 'flex'\n{toml}");
        await service.ResumeAsync();
        return service;
    }

    /// <summary>Starts it on the same folders and port after <see cref="StopAsync"/>.</summary>
    public async Task ResumeAsync()
    {
        var settings = new ServeFlags(_folder["lab.toml"], Urls: [Http.BaseAddress?.AbsoluteUri ?? "http://127.0.0.1:0"]).ToSettings();
        _host = await MonitorHost.StartAsync(settings, services => services.AddSingleton<ILogger>(this).AddSingleton<TimeProvider>(Clock));
        Http.BaseAddress ??= new Uri(_host.Address);
        await Eventually(async () => (await Http.GetAsync("/readyz")).IsSuccessStatusCode);
    }

    public static async Task Eventually(Func<Task<bool>> condition, int minutes = 1)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(minutes));
        while (!await condition())
        {
            Assert.False(patience.IsCancellationRequested, "The condition never held.");
            await Task.Delay(20, CancellationToken.None);
        }
    }

    public Task<JsonElement> GetAsync(string route) => Http.GetFromJsonAsync<JsonElement>(route);

    /// <summary>The lines of /metrics that hold a value.</summary>
    public async Task<string[]> SeriesAsync() =>
        [.. (await Http.GetStringAsync("/metrics")).Split('\n').Where(line => line is [not '#', ..])];

    /// <summary>Waits until the only run has so many spectra, and returns it.</summary>
    public async Task<JsonElement> RunWithAsync(int spectra)
    {
        await Eventually(
            async () => (await GetAsync("/api/runs")).EnumerateArray().Any(run => run.GetProperty("spectra").GetInt32() == spectra));
        return Assert.Single((await GetAsync("/api/runs")).EnumerateArray());
    }

    public async Task StopAsync()
    {
        await (_host?.DisposeAsync() ?? default);
        _host = null;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Http.Dispose();
        _folder.Dispose();
    }

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Log.Enqueue(formatter(state, exception));
}
