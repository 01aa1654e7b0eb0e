using MsiMonitor.Service.Configuration;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Installing;

public sealed class InitTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Config => _folder["etc/lab.toml"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_file_holds_the_flags_and_the_comments_but_none_of_the_examples()
    {
        string[] watched = [_folder["tims TOF #1"], _folder["O'Neill's µ"]];

        var result = await InitAsync(
            "--watch", watched[0], "--watch", watched[1], "--data", _folder["data"], "--urls", "http://127.0.0.1:81", "--embedded-broker");

        Assert.Equal(0, result.ExitCode);
        var settings = new ServeFlags(Path.GetRelativePath(Environment.CurrentDirectory, Config)).ToSettings();
        Assert.Equal(watched, settings.Instruments.Select(instrument => instrument.Folder));
        Assert.Equal(["tims TOF #1", "O'Neill's µ"], settings.Instruments.Select(instrument => instrument.Name));
        Assert.Equal((_folder["data"], "http://127.0.0.1:81", true), (settings.DataFolder, settings.Http.Urls[0], settings.Mqtt.Embedded));
        Assert.Equal((0, 0, null), (settings.Methods.Length, settings.Receivers.Length, settings.Http.TokenFile));
        Assert.Contains("# idle_seconds = 1800", File.ReadAllLines(Config));
    }

    [Fact]
    public async Task Without_flags_it_writes_a_valid_file_and_says_what_that_lacks()
    {
        Assert.Contains("List an instrument or a broker", (await InitAsync()).Output);
        Assert.Empty(SettingsFile.Load(Config).Instruments);
    }

    [Fact]
    public async Task An_address_beyond_loopback_gets_a_token_that_only_its_owner_can_read()
    {
        var result = await InitAsync("--urls", "http://*:9574", "--broker", "mqtt://127.0.0.1:1884");

        var settings = new ServeFlags(Config).ToSettings();
        var token = File.ReadAllText(settings.Http.TokenFile!).Trim();
        Assert.Equal("mqtt://127.0.0.1:1884", settings.Mqtt.Broker);
        Assert.Matches("^[0-9a-f]{48}$", token);
        Assert.DoesNotContain(token, result.Output + File.ReadAllText(Config));
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(settings.Http.TokenFile!));
        }
    }

    [Fact]
    public async Task It_writes_neither_into_a_watched_folder_nor_over_a_file()
    {
        Assert.Contains("in the watched folder", (await InitAsync("--watch", _folder["etc"])).Error);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));

        Directory.CreateDirectory(_folder["etc"]);
        File.WriteAllText(Config, "# mine");
        Assert.Equal(3, (await InitAsync()).ExitCode);
        Assert.Equal("# mine", File.ReadAllText(Config));
    }

    private Task<CommandResult> InitAsync(params string[] flags) => CommandResult.RunAsync(["init", "--config", Config, .. flags]);
}
