using System.Diagnostics;
using MsiMonitor.Service.Nightly.Runners;
using MsiMonitor.Tests.Alerts;
using MsiMonitor.Tests.Mqtt;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Support;
using MsiMonitor.Tests.Web;

namespace MsiMonitor.Tests.Faults;

public class FullDiskTests
{
    /// <summary>The data folder is a real file system of 8 MB, mounted in a namespace that only the service lives in.</summary>
    [SkippableTheory]
    [InlineData(0)]
    [InlineData(40_000)]
    public async Task A_full_disk_is_shown_and_once_there_is_room_nothing_is_lost_or_counted_twice(int bytesLeft)
    {
        var unshare = Prerequisite.Program("unshare");
        using (var trial = Process.Start(unshare, "--map-root-user --mount true"))
        {
            await trial.WaitForExitAsync();
            Skip.IfNot(trial.ExitCode == 0, "This user may not make a mount namespace.");
        }

        using var lab = new Lab();
        await using var hooks = new Hooks();
        var data = Directory.CreateDirectory(lab.Folder["data"]).FullName;
        using var monitor = new Child(unshare,
        [
            "--map-root-user", "--mount", "sh", "-c", "mount -t tmpfs -o size=8m none \"$0\" && exec \"$@\"", data, .. JobProcess.Self,
            .. lab.Serve($"[[instruments]]\nname = 'flex'\nfolder = '{lab.Watched}'\n{hooks.Receiver("lims")}"),
        ]).Start();
        Acquisition.WriteTiles(lab.Watched, 1, 15);
        await lab.RunWithAsync(15 * Acquisition.Width);

        var ballast = $"/proc/{monitor.Id}/root{data}/ballast";
        using (var file = new FileStream(ballast, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0))
        {
            Assert.Throws<IOException>(() => file.Write(new byte[9 << 20]));
            file.SetLength(file.Length - bytesLeft);
        }

        Acquisition.WriteTiles(lab.Watched, 16, 20, isLaserOff: true);
        await RunningService.Eventually(async () => (await lab.TextAsync("/metrics"))?.Contains("\nmsi_store_up 0") == true);
        Assert.Null(await lab.TextAsync("/readyz"));
        Assert.Contains("No space left", await lab.TextAsync("/api/status"));
        Acquisition.WriteTiles(lab.Watched, 21, 25);
        File.WriteAllText(Path.Combine(lab.Watched, "brain.done"), "");
        File.Delete(ballast);

        await lab.AssertSameAsCheckAsync(lab.Watched);
        await lab.ReadyAsync();
        Assert.Contains($"msi_spectra_total{{instrument=\"flex\"}} {25 * Acquisition.Width}\n", await lab.TextAsync("/metrics"));
        await RunningService.Eventually(() => Task.FromResult(hooks.Taken("lims").Any(body => (string)body["kind"]! == "run-completed")));
        Assert.Single(hooks.Taken("lims").DistinctBy(body => (string)body["id"]!), body => (string)body["kind"]! == "alert-raised");
    }
}
