using MsiMonitor.Tests.Installing;
using MsiMonitor.Tests.Support;
using MsiMonitor.Tests.Web;

namespace MsiMonitor.Tests.Reports;

public class SlurmTests
{
    [SkippableFact]
    public async Task A_job_is_followed_across_a_restart_of_the_service_and_one_that_is_cancelled_is_submitted_again()
    {
        using var cluster = await Cluster.StartAsync();
        await using var service = await RunningService.StartAsync($"""
            [reports]
            retry_minutes = 0
            threads = 2
            [reports.slurm]
            enabled = true
            folder = '{cluster.Shared}'
            poll_seconds = 0.2
            options = ["--hold"]
            """);
        var id = await ReportServiceTests.AcquireAsync(service);
        await service.Http.PostAsync($"/api/runs/{id}/report", null);

        await HeldAsync("1");
        await Cluster.AskAsync("scancel", "1");
        await HeldAsync("2");
        Assert.Contains("CANCELLED", (await ReportServiceTests.JobAsync(service, "running")).GetProperty("problem").GetString());
        await service.StopAsync();
        await service.ResumeAsync();
        await Cluster.AskAsync("scontrol", "release", "2");
        var job = await ReportServiceTests.JobAsync(service, "done", "failed");

        Assert.Equal(("done", 2), (job.GetProperty("state").GetString(), job.GetProperty("attempts").GetInt32()));
        Assert.Contains("MCR-ALS", await service.Http.GetStringAsync($"/api/reports/{id}/files/report.html"));
        Assert.Equal("2 4352M 2:00:00", await Cluster.AskAsync("squeue", "--noheader", "--states=all", "--jobs=2", "--format=%c %m %l"));
        await RunningService.Eventually(() => Task.FromResult(Directory.GetFiles(cluster.Shared, "*", SearchOption.AllDirectories) is []));

        // A trial takes a job number, so these come last.
        await RunningService.Eventually(async () => (await ExamineAsync("night")).StartsWith("ok"));
        Assert.Matches("^fail: .*partition", await ExamineAsync("day"));

        async Task<string> ExamineAsync(string partition)
        {
            using var lab = new TempFolder();
            File.WriteAllText(
                lab["lab.toml"],
                "data_folder = 'data'\nhttp.urls = 'http://127.0.0.1:0'\n"
                + $"[reports.slurm]\nenabled = true\nfolder = 'shared'\noptions = '--partition={partition}'");
            var result = await CommandResult.RunAsync("doctor", "--config", lab["lab.toml"], "--watch", lab["flex"], "--json");
            return DoctorTests.Said(result, "slurm", "sbatch");
        }

        static Task HeldAsync(string number) =>
            RunningService.Eventually(async () => await Cluster.AskAsync("squeue", "--noheader", "--states=PD", "--format=%i") == number);
    }
}
