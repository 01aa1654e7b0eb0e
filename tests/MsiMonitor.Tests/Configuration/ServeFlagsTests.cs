using MsiMonitor.Service.Configuration;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Configuration;

public sealed class ServeFlagsTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Flags_override_the_file_and_a_listed_folder_keeps_its_instrument()
    {
        File.WriteAllText(_folder["lab.toml"], """
            data_folder = "data"
            http.urls = "http://127.0.0.1:1"
            instruments = [{ name = "flex", folder = "a" }, { name = "orbitrap", folder = "b" }]
            """);

        var settings =
            new ServeFlags(_folder["lab.toml"], [_folder["a/"], _folder["c"]], _folder["other"], ["http://localhost:2"]).ToSettings();

        Assert.Equal(["flex", "c"], settings.Instruments.Select(instrument => instrument.Name));
        Assert.Equal((_folder["other"], "http://localhost:2"), (settings.DataFolder, settings.Http.Urls.Single()));
    }

    [Fact]
    public void Folders_of_one_name_are_told_apart_by_their_parents()
    {
        var settings =
            new ServeFlags(Watch: [_folder["flex/data"], _folder["orbitrap/data"]], Data: _folder["flex/data-monitor"]).ToSettings();

        Assert.Equal(["flex-data", "orbitrap-data"], settings.Instruments.Select(instrument => instrument.Name));
    }

    [Theory]
    [InlineData("", "out", "no folder to watch")]
    [InlineData("in", "in/results", "lies in the watched folder")]
    [InlineData("in", "in", "lies in the watched folder")]
    [InlineData("in in/deep", "out", "already watched")]
    [InlineData("a/x/in b/x/in", "out", "would both be")]
    public void Folders_that_cannot_work_together_are_refused(string watch, string data, string cause)
    {
        var names = watch.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var flags = new ServeFlags(Watch: [.. names.Select(name => _folder[name])], Data: _folder[data]);

        Assert.Contains(cause, Assert.Throws<UnusableInputException>(flags.ToSettings).Message);
    }

    [SkippableFact]
    public void A_link_does_not_hide_that_the_data_folder_is_in_a_watched_one()
    {
        Skip.If(OperatingSystem.IsWindows(), "Making a link needs a privilege.");
        Directory.CreateSymbolicLink(_folder["link"], Directory.CreateDirectory(_folder["in"]).FullName);

        Assert.Throws<UnusableInputException>(new ServeFlags(Watch: [_folder["in"]], Data: _folder["link/results"]).ToSettings);
    }

    [Theory]
    [InlineData("http://127.0.0.1:9574", true)]
    [InlineData("http://[::1]:9574/", true)]
    [InlineData("http://*:9574", true)]
    [InlineData("http://lab-pc:9574", false)]
    [InlineData("https://127.0.0.1:9574", true)]
    [InlineData("http://127.0.0.1:9574/monitor", false)]
    [InlineData("http://127.0.0.1:99999", false)]
    [InlineData("9574", false)]
    public void Only_an_address_that_means_what_it_says_is_accepted(string url, bool isAccepted) =>
        Assert.Equal(isAccepted, HttpSettings.Parse(url) is not null);
}
