using System.Text.Json;
using System.Text.RegularExpressions;
using MsiMonitor.Checks;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Nightly;
using MsiMonitor.Service.Trends;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Configuration;

public class ExampleFileTests
{
    private static readonly string Example = Path.Combine(Prerequisite.RepositoryRoot, "deploy", "msi-monitor.toml");

    [Fact]
    public void Its_instruments_and_methods_override_what_their_comments_say()
    {
        var settings = new ServeFlags(Example).ToSettings();
        var (timstof, orbitrap) = (settings.FindInstrument("timstof"), settings.FindInstrument("orbitrap"));
        var qc = new RunHeader { Name = "qc_monday" };
        var metabolites = new RunHeader { Name = "liver", Polarity = Polarity.Negative, Matrix = "9-aminoacridine" };

        Assert.Equal([760.5851, 782.5670], settings.ChecksFor(timstof, qc).Ions);
        Assert.Empty(settings.ChecksFor(orbitrap, qc).Ions);
        Assert.Equal(900, settings.ChecksFor(orbitrap, metabolites).Stalled.AfterSeconds);
        Assert.False(settings.ChecksFor(orbitrap, metabolites).MatrixDominance.Enabled);
    }

    [Fact]
    public void What_it_shows_as_a_default_is_one()
    {
        var withoutExamples = Regex.Replace(File.ReadAllText(Example), @"(?i)for example:\n(# \w+ = .*\n)+", "\n");

        var shown = LoadUncommented(withoutExamples);

        Assert.Equal([HttpSettings.DefaultUrl], shown.Http.Urls);
        Assert.Equal(TilePattern.DefaultText, shown.Intake.TilePattern.ToString());
        Assert.Equal(JsonSerializer.Serialize(new MqttSettings()), JsonSerializer.Serialize(shown.Mqtt));
        Assert.Equal(JsonSerializer.Serialize(new TrendSettings()), JsonSerializer.Serialize(shown.Trends));
        Assert.Equal(JsonSerializer.Serialize(new AlertSettings()), JsonSerializer.Serialize(shown.Alerts));
        Assert.Equal(JsonSerializer.Serialize(new ReportSettings()), JsonSerializer.Serialize(shown.Reports));
        Assert.Equal(JsonSerializer.Serialize(new IntakeSettings()), JsonSerializer.Serialize(shown.Intake));
        Assert.Equal(JsonSerializer.Serialize(new CheckOptions()), JsonSerializer.Serialize(shown.ChecksFor(null, new() { Name = "a" })));
    }

    [Fact]
    public void Its_examples_are_valid() =>
        Assert.Equal(5, LoadUncommented(File.ReadAllText(Example)).ChecksFor(null, new() { Name = "a" }).MassDrift.LimitPpm);

    [Theory]
    [InlineData("deploy/msi-monitor.toml")]
    [InlineData("docs/configuration.md")]
    public void Every_setting_of_the_service_is_mentioned(string file)
    {
        var text = File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, file));
        Type[] sections =
        [
            typeof(ServiceSettings), typeof(HttpSettings), typeof(IntakeSettings), typeof(MqttSettings), typeof(InstrumentSettings),
            typeof(MethodSettings), typeof(AlertSettings), typeof(ReceiverSettings), typeof(ReportSettings), typeof(SlurmSettings),
        ];

        var keys = sections.SelectMany(section => SettingsBinder.KeysOf(section).Keys);
        Assert.All(keys, key => Assert.Matches($@"\b{key}( =|[\].`])", text));
    }

    private static ServiceSettings LoadUncommented(string text)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["lab.toml"], Regex.Replace(text, @"(?m)^# (?=\w+ = )", ""));
        return SettingsFile.Load(folder["lab.toml"]);
    }
}
