using System.Collections.Concurrent;
using System.Diagnostics;
using MsiMonitor.Service.Nightly.Runners;

namespace MsiMonitor.Tests.Mqtt;

/// <summary>A program that a test starts, kills without warning, and starts again.</summary>
internal sealed class Child(string program, params string[] arguments) : IDisposable
{
    private Process? _process;

    public ConcurrentQueue<string> Log { get; } = [];

    public int Id => _process!.Id;

    /// <summary>More for its environment.</summary>
    public Dictionary<string, string?> Variables { get; } = [];

    public static Child Monitor(params string[] arguments) =>
        new(JobProcess.Self[0], [.. JobProcess.Self[1..], .. arguments]);

    public Child Start()
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardError = true };
        Variables.ToList().ForEach(start.Environment.Add);
        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, line) => Log.Enqueue(line.Data ?? "");
        _process.BeginErrorReadLine();
        return this;
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    public void Dispose() => Kill();
}
