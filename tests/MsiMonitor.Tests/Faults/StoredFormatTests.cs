using System.IO.Compression;
using System.Text.Json.Nodes;
using MsiMonitor.Service.Store;
using MsiMonitor.Tests.Alerts;
using MsiMonitor.Tests.Support;
using MsiMonitor.Tests.Web;

namespace MsiMonitor.Tests.Faults;

/// <summary>Opens the data folders in Formats/, each of which was written by the first build of its format.</summary>
public class StoredFormatTests
{
    public static TheoryData<int> Versions => [.. Enumerable.Range(1, DataFolder.FormatVersion)];

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task A_folder_of_each_format_answers_as_it_did_and_delivers_what_it_had_left(int version)
    {
        await using var hooks = new Hooks();
        await using var service = await RunningService.StartAsync(hooks.Receiver("lims"));
        await service.StopAsync();
        Directory.Delete(service.Data, recursive: true);
        var archive = Path.Combine(Prerequisite.RepositoryRoot, $"tests/MsiMonitor.Tests/Faults/Formats/format-{version}.zip");
        ZipFile.ExtractToDirectory(archive, service.Data);
        var then = JsonNode.Parse(File.ReadAllText(Path.Combine(service.Data, "answers.json")))!;
        service.Clock.Error = (DateTimeOffset)then["at"]! - DateTimeOffset.UtcNow;

        await service.ResumeAsync();

        await RunningService.Eventually(async () => (await service.GetAsync("/api/trends")).GetArrayLength() == 2);
        foreach (var (route, answer) in then["routes"]!.AsObject())
        {
            Assert.Empty(Lost(answer, JsonNode.Parse(await service.Http.GetStringAsync(route))));
        }

        var ids = then["routes"]!["/api/runs"]!.AsArray().ToDictionary(run => (string)run!["name"]!, run => (string)run!["id"]!);
        Assert.Contains("left (96 pixels)", await service.Http.GetStringAsync($"/api/reports/{ids["first"]}/files/report.html"));
        Assert.NotEmpty(await service.Http.GetByteArrayAsync($"/api/runs/{ids["Gehirn ü"]}/tic"));
        Assert.All(
            (await service.GetAsync("/api/alerts")).EnumerateArray(),
            alert => Assert.DoesNotContain("pause", alert.GetProperty("advice").GetString()));
        var spooled = await CommandResult.RunAsync("info", Path.Combine(service.Data, "spool", ids["dark"]), "--json");
        Assert.Equal(480, spooled.Json.GetProperty("spectra").GetInt32());
        await RunningService.Eventually(() => Task.FromResult(hooks.Taken("lims").Any(body => body.ToJsonString().Contains("dropout"))));
        Assert.Empty(Directory.GetFiles(service.Data, "*.damaged", SearchOption.AllDirectories));
    }

    /// <summary>Where the values of an old answer are missing or differ. New fields are welcome.</summary>
    private static IEnumerable<string> Lost(JsonNode? then, JsonNode? now) => (then, now) switch
    {
        (JsonObject fields, JsonObject) =>
            fields.Where(field => field.Key != "revision").SelectMany(field => Lost(field.Value, now[field.Key])),
        (JsonArray items, JsonArray others) when items.Count == others.Count => items.Zip(others, Lost).SelectMany(lost => lost),
        _ => JsonNode.DeepEquals(then, now) ? [] : [$"{then?.GetPath() ?? now!.GetPath()}: {then} became {now}"],
    };
}
