using System.Diagnostics;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Intake;

/// <summary>These start the executable, since its runtime configuration decides on locks, and a process never locks itself out.</summary>
public sealed class FileLockTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<Process> _started = [];

    public void Dispose()
    {
        _started.ForEach(Kill);
        _started.ForEach(process => process.Dispose());
        _folder.Dispose();
    }

    [SkippableFact]
    public async Task The_service_asks_for_no_lock_on_an_instruments_file()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Only on Linux does opening a file take a lock.");
        var path = Acquisition.WriteWhole(_folder["flex/qc.imzML"], lines: 1);

        // An exclusive flock, beside which even a shared one is refused.
        using var held = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.None);

        Assert.True(await SaysAsync(Serve(), $"complete with {Acquisition.Width} spectra"));
    }

    [Fact]
    public async Task One_process_owns_a_data_folder_until_it_is_killed()
    {
        var first = Serve();
        Assert.True(await SaysAsync(first, "Serving"));
        Assert.True(await SaysAsync(Serve(), "another msi-monitor"));

        Kill(first);

        Assert.True(await SaysAsync(Serve(), "Serving"));
    }

    private static void Kill(Process process)
    {
        process.Kill();
        process.WaitForExit();
    }

    private static async Task<bool> SaysAsync(Process process, string words)
    {
        while (await process.StandardError.ReadLineAsync().WaitAsync(TimeSpan.FromSeconds(60)) is { } line)
        {
            if (line.Contains(words, StringComparison.Ordinal))
            {
                return true;
            }
        }

        return false;
    }

    private Process Serve()
    {
        var program = Path.Combine(AppContext.BaseDirectory, "msi-monitor.dll");
        string[] arguments = [program, "serve", "--watch", _folder["flex"], "--data", _folder["data"], "--urls", "http://127.0.0.1:0"];
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        _started.Add(Process.Start(new ProcessStartInfo(dotnet, arguments) { RedirectStandardError = true })!);
        return _started[^1];
    }
}
