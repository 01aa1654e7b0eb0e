using System.Text.Json;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Reading;

public sealed class InfoCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Json_covers_the_readable_spectra()
    {
        var path = ImzmlSample.Three().Add(-1, 3, [], []).Add(9, 9, [1, 2], [1]).Save(_folder["run.imzML"]);

        var json = (await CommandResult.RunAsync("info", path, "--json")).Json;

        string[] names = ["spectra", "unreadableSpectra", "xMin", "xMax", "yMin", "yMax", "mzMin", "mzMax", "totalIntensity"];
        Assert.Equal([4, 1, -1, 2, 1, 3, 100, 252, 21], names.Select(name => json.GetProperty(name).GetDouble()));
        Assert.Equal(1, json.GetProperty("notes").GetArrayLength());
    }

    [Fact]
    public async Task A_run_of_empty_spectra_has_no_mass_range()
    {
        var result = await CommandResult.RunAsync("info", new ImzmlSample().Add(1, 1, [], []).Save(_folder["run.imzML"]), "--json");

        Assert.Equal(JsonValueKind.Null, result.Json.GetProperty("mzMin").ValueKind);
    }

    [Fact]
    public async Task A_file_s_text_is_printed_as_text()
    {
        var sample = ImzmlSample.Three();
        sample.Header = ImzmlSample.Cv("MS:1000834", "[red]DHB&#27;[2J");

        var result = await CommandResult.RunAsync("info", sample.Save(_folder["run.imzML"]));

        Assert.Contains("[red]DHB [2J", result.Output);
        Assert.Contains("100 to 252", result.Output);
    }

    [Theory]
    [InlineData("absent.imzML", "no such file")]
    [InlineData("run.d", "Bruker")]
    [InlineData("bad.imzML", "no spectrum can be read")]
    public async Task Unusable_input_is_one_sentence(string name, string cause)
    {
        Directory.CreateDirectory(_folder["run.d"]);
        new ImzmlSample().Add(1, 1, [1, 2], [1]).Save(_folder["bad.imzML"]);

        var result = await CommandResult.RunAsync("info", _folder[name], "--json");

        Assert.Equal((3, ""), (result.ExitCode, result.Output));
        Assert.Matches($@"\A.*{name}: .*{cause}.*\.\s*\z", result.Error);
    }

    [SkippableFact]
    public async Task Public_files_from_other_writers_agree_with_independent_readers()
    {
        var folder = Prerequisite.SharedData("imzml");
        using var files = JsonDocument.Parse(await File.ReadAllTextAsync(Path.Combine(folder, "expected.json")));
        foreach (var file in files.RootElement.EnumerateArray())
        {
            var json = (await CommandResult.RunAsync("info", Path.Combine(folder, file.GetProperty("file").GetString()!), "--json")).Json;

            Assert.NotEqual("mixed", json.GetProperty("representation").GetString());
            Assert.All(file.GetProperty("expected").EnumerateObject(), expected => Assert.Equal(
                expected.Value.GetDouble(), json.GetProperty(expected.Name).GetDouble(), 1e-6 * expected.Value.GetDouble()));
        }
    }
}
