using MsiMonitor.Spectra.Imzml;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Checks;

public sealed class CheckCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_exit_code_is_the_verdict()
    {
        var healthy = await CommandResult.RunAsync("check", Write(new Slide()), "--json");
        var warned = await CommandResult.RunAsync("check", Write(new Slide { Ceiling = 2500 }), "--json");
        var failed = await CommandResult.RunAsync("check", Write(new Slide { Gain = (_, y) => y < 20 ? 1 : 0 }), "--json");

        Assert.Equal(
            [(0, "pass"), (1, "warn"), (2, "fail")],
            new[] { healthy, warned, failed }.Select(result => (result.ExitCode, result.Json.GetProperty("verdict").GetString())));
        var alert = failed.Json.GetProperty("alerts")[0];
        Assert.Equal("dropout critical 960", $"{alert.GetProperty("check")} {alert.GetProperty("severity")} {alert.GetProperty("firstSpectrum")}");
        Assert.Contains("What to do:", alert.GetProperty("message").GetString());
    }

    [Fact]
    public async Task The_table_says_what_was_not_measured_and_what_to_do()
    {
        var result = await CommandResult.RunAsync("check", Write(new Slide { Ceiling = 2500 }));

        Assert.All(["saturation", "not measurable", "likely causes", "what to do", "WARN"], text => Assert.Contains(text, result.Output));
    }

    [Fact]
    public async Task Thresholds_come_from_the_configuration()
    {
        File.WriteAllText(_folder["lab.toml"], "[checks.mass_drift]\nlimit_ppm = 4\n");
        var run = Write(new Slide { PpmByLine = y => y < 20 ? 0 : 6 });

        Assert.Equal(0, (await CommandResult.RunAsync("check", run)).ExitCode);
        Assert.Equal(1, (await CommandResult.RunAsync("check", run, "--config", _folder["lab.toml"])).ExitCode);
    }

    [Fact]
    public async Task An_unknown_matrix_is_refused_with_the_known_ones()
    {
        var result = await CommandResult.RunAsync("check", Write(new Slide { Height = 2 }), "--matrix", "custard");

        Assert.Equal((3, ""), (result.ExitCode, result.Output));
        Assert.Contains("CHCA", result.Error);
    }

    [SkippableTheory]
    [InlineData("tissue/tumour.csv")]
    [InlineData("tissue/barley.csv")]
    public async Task Real_healthy_tissue_passes_and_a_table_has_no_masses_to_check(string table)
    {
        var result = await CommandResult.RunAsync("check", Prerequisite.SharedData(table), "--json");

        Assert.Equal(0, result.ExitCode);
        var drift = result.Json.GetProperty("checks").EnumerateArray().Single(check => check.GetProperty("check").GetString() == "mass-drift");
        Assert.Equal("not-measurable", drift.GetProperty("state").GetString());
    }

    private string Write(Slide slide)
    {
        var path = _folder[$"{Guid.NewGuid():N}.imzML"];
        using var writer = new ImzmlWriter(path, slide.Header);
        slide.Spectra().ToList().ForEach(writer.Write);
        writer.Complete();
        return path;
    }
}
