using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MsiMonitor.Tests.Mqtt;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Monitoring;

public class PrometheusTests
{
    private static readonly string Deploy = Path.Combine(Prerequisite.RepositoryRoot, "deploy", "prometheus");

    [SkippableTheory]
    [InlineData("check config prometheus.yml")]
    [InlineData("test rules tests/service.yml tests/instruments.yml")]
    public async Task Promtool_is_content(string arguments)
    {
        using var promtool = Process.Start(new ProcessStartInfo(Prerequisite.Program("promtool"), arguments)
        {
            WorkingDirectory = Deploy,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var said = await Task.WhenAll(promtool.StandardOutput.ReadToEndAsync(), promtool.StandardError.ReadToEndAsync());
        await promtool.WaitForExitAsync();

        Assert.True(promtool.ExitCode == 0, string.Concat(said));
    }

    [SkippableFact]
    public async Task Every_query_of_every_dashboard_finds_data_in_the_demo()
    {
        using var folder = new TempFolder();
        var (program, monitor, server) = (Prerequisite.Program("prometheus"), $"127.0.0.1:{Lab.FreePort()}", $"127.0.0.1:{Lab.FreePort()}");
        File.WriteAllText(
            folder["prometheus.yml"],
                File.ReadAllText(Path.Combine(Deploy, "prometheus.yml")).Replace("127.0.0.1:9574", monitor).Replace("15s", "1s"));
        await using var demo = new Lab.Running("demo", "--urls", $"http://{monitor}");
        using var prometheus = new Child(
            program, $"--config.file={folder["prometheus.yml"]}", $"--storage.tsdb.path={folder["data"]}",
                $"--web.listen-address={server}").Start();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri($"http://{server}/api/v1/") };
        var dashboards = Directory.GetFiles(Path.Combine(Prerequisite.RepositoryRoot, "dashboards"), "*.json")
            .Select(path => JsonNode.Parse(File.ReadAllText(path))!).ToArray();
        var empty = dashboards.SelectMany(Queries).ToHashSet();
        Assert.Equal(3, dashboards.Length);

        for (var clock = Stopwatch.StartNew(); empty.Count > 0 && clock.Elapsed < TimeSpan.FromMinutes(2); await Task.Delay(500))
        {
            foreach (var dashboard in prometheus.Log.Any(line => line.Contains("ready to receive")) ? dashboards : [])
            {
                foreach (var choice in await ChoicesAsync(http, dashboard))
                {
                    foreach (var query in Queries(dashboard).Intersect(empty).ToArray())
                    {
                        empty.ExceptWith((await AskAsync(http, query, choice)).Count > 0 ? [query] : []);
                    }
                }
            }
        }

        Assert.Empty(empty);
    }

    private static IEnumerable<string> Queries(JsonNode dashboard) =>
        dashboard["panels"]!.AsArray().SelectMany(panel => panel!["targets"]!.AsArray()).Select(target => (string)target!["expr"]!);

    /// <summary>Every combination of values that the dashboard's own variables offer.</summary>
    private static async Task<List<Dictionary<string, string>>> ChoicesAsync(HttpClient http, JsonNode dashboard)
    {
        List<Dictionary<string, string>> choices = [new() { ["__rate_interval"] = "1m", ["__range"] = "1h" }];
        foreach (var variable in dashboard["templating"]!["list"]!.AsArray().Where(one => (string?)one!["type"] == "query"))
        {
            var parts = Regex.Match((string)variable!["query"]!, @"^label_values\((.*), (\w+)\)$").Groups;
            var wider = new List<Dictionary<string, string>>();
            foreach (var choice in choices)
            {
                var values = (await AskAsync(http, parts[1].Value, choice)).Select(series => (string)series!["metric"]![parts[2].Value]!);
                wider.AddRange(values.Distinct().Select(
                    value => new Dictionary<string, string>(choice) { [(string)variable["name"]!] = value }));
            }

            choices = wider;
        }

        return choices;
    }

    private static async Task<JsonArray> AskAsync(HttpClient http, string query, Dictionary<string, string> choice)
    {
        var filled = Uri.EscapeDataString(Regex.Replace(query, @"\$(\w+)", name => choice[name.Groups[1].Value]));
        return (await http.GetFromJsonAsync<JsonNode>($"query?query={filled}"))!["data"]!["result"]!.AsArray();
    }
}
