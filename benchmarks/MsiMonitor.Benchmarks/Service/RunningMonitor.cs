using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MsiMonitor.Benchmarks.Intake;
using MsiMonitor.Spectra;

namespace MsiMonitor.Benchmarks.Service;

/// <summary>A published msi-monitor that serves a scratch folder, seen from outside through its routes and its events.</summary>
internal sealed partial class RunningMonitor(string executable) : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("msi-monitor-benchmark-");
    private Process? _process;

    public HttpClient Http { get; private set; } = new();

    /// <summary>Each with the timestamp at which it arrived.</summary>
    public ConcurrentQueue<(string Kind, string Instrument, long At)> Events { get; } = [];

    public string Data => Path.Combine(_folder.FullName, "data");

    /// <summary>Brought up to date.</summary>
    public Process Process
    {
        get
        {
            _process!.Refresh();
            return _process;
        }
    }

    public string FolderOf(string instrument) => _folder.CreateSubdirectory(instrument).FullName;

    /// <returns>When the tile became whole, as a timestamp.</returns>
    public long WriteTile(string instrument, string run, int number, IEnumerable<Spectrum> spectra)
    {
        SyntheticRun.Write(Path.Combine(FolderOf(instrument), $"{run}.tile{number}.imzML"), spectra);
        return Stopwatch.GetTimestamp();
    }

    /// <summary>Returns once it is ready.</summary>
    public async Task StartAsync(params string[] instruments)
    {
        string[] arguments =
            ["serve", "--data", Data, "--urls", "http://127.0.0.1:0",
                .. instruments.SelectMany(name => new[] { "--watch", FolderOf(name) })];
        var address = new TaskCompletionSource<string>();
        _process = Process.Start(new ProcessStartInfo(executable, arguments) { RedirectStandardError = true })!;
        _process.ErrorDataReceived += (_, line) => _ = line.Data is null
            ? address.TrySetException(new InvalidOperationException("The service has stopped."))
            : Serving().Match(line.Data) is { Success: true } match && address.TrySetResult(match.Groups[1].Value);
        _process.BeginErrorReadLine();
        Http.Dispose();
        Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(await address.Task) };
        await UntilAsync(async () => (await Http.GetAsync("/readyz")).IsSuccessStatusCode);
        _ = ListenAsync(await Http.GetStreamAsync("/api/events"));
    }

    public async Task<JsonNode> GetAsync(string route) => JsonNode.Parse(await Http.GetStringAsync(route))!;

    public static async Task UntilAsync(Func<Task<bool>> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(10));
        while (!await condition())
        {
            await Task.Delay(200, patience.Token);
        }
    }

    public void Stop()
    {
        _process?.Kill(entireProcessTree: true);
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Stop();
        Http.Dispose();
        _folder.Delete(recursive: true);
    }

    private async Task ListenAsync(Stream stream)
    {
        await foreach (var item in SseParser.Create(stream).EnumerateAsync())
        {
            var change = JsonNode.Parse(item.Data)!;
            Events.Enqueue(((string)change["kind"]!, (string)change["instrument"]!, Stopwatch.GetTimestamp()));
        }
    }

    [GeneratedRegex(@"Serving (\S+),")]
    private static partial Regex Serving();
}
