using System.Text;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Configuration;

public sealed class SettingsFileTests : IDisposable
{
    private const string Layers = """
        [checks]
        ions = [500.5, 600]
        stalled.after_seconds = 10

        [[instruments]]
        name = "flex"
        [instruments.checks.stalled]
        after_seconds = 20

        [[instruments]]
        name = "orbitrap"
        checks.matrix = "9AA"

        [[methods]]
        name = "QC"
        instruments = "flex"
        runs = ["qc_*", "blank?"]
        [methods.checks.stalled]
        after_seconds = 30

        [[methods]]
        name = "metabolites"
        polarity = "Negative"
        matrix = "9-aminoacridine"
        checks.stalled.after_seconds = 40
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(null, "qc_1", "Positive", null, 10)]
    [InlineData("flex", "brain", "Positive", null, 20)]
    [InlineData("FLEX", "QC_monday", "Positive", null, 30)]
    [InlineData("flex", "blank1", "Negative", "9-AA", 30)]
    [InlineData("flex", "brain", "Negative", "9-AA, 10 mg/mL", 40)]
    [InlineData("flex", "brain", "Positive", "9-AA, 10 mg/mL", 20)]
    [InlineData("flex", "brain", "Negative", "DHB", 20)]
    [InlineData("orbitrap", "qc_1", "Negative", "DHB", 40)]
    public void The_first_matching_method_overrides_the_instrument_which_overrides_the_file(
        string? instrument, string run, string polarity, string? matrix, double expected)
    {
        var header = new RunHeader { Name = run, Polarity = Enum.Parse<Polarity>(polarity), Matrix = matrix };

        var options = SettingsFile.ChecksFor(Write(Layers), instrument, header);

        Assert.Equal(expected, options.Stalled.AfterSeconds);
        Assert.Equal([500.5, 600], options.Ions);
    }

    [Fact]
    public void An_unlisted_instrument_is_refused_with_the_nearest_name()
    {
        var path = Write(Layers);

        var problem = Assert.Throws<UnusableInputException>(() => SettingsFile.ChecksFor(path, "flax", new RunHeader { Name = "a" }));

        Assert.Contains("did you mean flex?", problem.Message);
    }

    [Fact]
    public void Every_mistake_is_reported_at_once_with_its_mend()
    {
        var message = Refusal("""
            data_foldr = "x"
            [http]
            urls = "ftp://somewhere"
            [intake]
            gap_seconds = "60"
            idle_seconds = nan
            [checks.stalled]
            enabled = "yes"
            [[instruments]]
            name = "a"
            checks.stalled.after_seconds = -1
            [[instruments]]
            name = "A"
            [[instruments]]
            folder = "b"
            [[methods]]
            name = "m"
            instruments = ["b"]
            polarity = "plus"
            checks.ions = [1, "two"]
            """);

        Assert.Contains("11 things need mending", message);
        Assert.Contains("data_foldr: there is no such setting; did you mean data_folder?", message);
        Assert.Contains("http: cannot listen on \"ftp://somewhere\"", message);
        Assert.Contains("intake.gap_seconds: \"60\" does not fit here; write a number", message);
        Assert.Contains("intake.idle_seconds: NaN does not fit", message);
        Assert.Contains("checks.stalled.enabled: \"yes\" does not fit here; write true or false", message);
        Assert.Contains("instruments[1].checks.stalled.after_seconds: -1 is out of range; write a number from ", message);
        Assert.Contains("two instruments are named \"a\"", message);
        Assert.Contains("instruments[3]: name is missing", message);
        Assert.Contains("names the instrument \"b\", which is not listed", message);
        Assert.Contains("methods[1].polarity: \"plus\" does not fit here; write one of", message);
        Assert.Contains("methods[1].checks.ions[2]: \"two\"", message);
    }

    [Theory]
    [InlineData("""data_folder = "D:\Data\msi" """, "single quotes")]
    [InlineData("""data_folder = "D:\new\tiles" """, "single quotes")]
    [InlineData("data_folder = “results”", "typographic quotes")]
    [InlineData("\n[intake\ngap_seconds = 1", "line 2")]
    [InlineData("data_folder = 'a'\ndata_folder = 'b'", "line 2")]
    [InlineData("[intake]\n# a\ngap_seconds = 1 # b\n\n# c\n  gap_seconds=2", "line 6")]
    [InlineData("checks = 5", "[section]")]
    [InlineData("[[intake]]", "[section]")]
    [InlineData("data_folder =\u00A0'data'", "non-breaking space")]
    public void A_slip_of_the_pen_is_explained(string text, string mend) => Assert.Contains(mend, Refusal(text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("iso-8859-1", false)]
    public void However_it_was_saved_paths_are_relative_to_the_file(string encodingName, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        var text = "data_folder = 'results/'\r\n[[instruments]]\r\nname = 'Gerät'\r\nfolder = 'in/µ'\r\n";
        File.WriteAllBytes(_folder["lab.toml"], [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);

        var settings = SettingsFile.Load(_folder["lab.toml"]);

        Assert.Equal(_folder["results"], settings.DataFolder);
        Assert.Equal(("Gerät", Path.Combine(_folder["in"], "µ")), (settings.Instruments[0].Name, settings.Instruments[0].Folder));
    }

    [Fact]
    public void An_empty_file_means_the_defaults() => Assert.Equal([HttpSettings.DefaultUrl], SettingsFile.Load(Write("")).Http.Urls);

    [Fact]
    public void A_missing_file_is_named() =>
        Assert.Contains(
            "gone.toml: there is no such file",
            Assert.Throws<UnusableInputException>(() => SettingsFile.Load(_folder["gone.toml"])).Message);

    private string Refusal(string text) => Assert.Throws<UnusableInputException>(() => SettingsFile.Load(Write(text))).Message;

    private string Write(string text)
    {
        File.WriteAllText(_folder["lab.toml"], text);
        return _folder["lab.toml"];
    }
}
