using MsiMonitor.Analysis.Features;
using MsiMonitor.Reports;
using MsiMonitor.Service.Forwarding;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Reading;
using MsiMonitor.Tests.Simulation;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Features;

/// <summary>Runs of 12 x 12 pixels. Each kind has two ions of its own, 50 apart, so a table shows at once what went into it.</summary>
public sealed class MixedRunTests : IDisposable
{
    private static readonly ScanKind Positive = new(1, Polarity.Positive), Negative = new(1, Polarity.Negative);
    private static readonly ScanKind Tandem = new(2, Polarity.Positive);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("by pixel", 144, 700, "Used 144 positive MS1 spectra, and left out 288 positive MS/MS spectra.")]
    [InlineData("by line", 72, 800, "Used 72 negative MS1 spectra, and left out 72 positive MS1 spectra.")]
    [InlineData("by region", 96, 800, "Used 96 negative MS1 spectra, and left out 48 positive MS1 spectra.")]
    [InlineData("tandem alone", 144, 200, null)]
    public void A_table_holds_the_main_kind_alone(string layout, int rows, double mz, string? note)
    {
        var table = FeatureTableBuilder.Build([Run(layout).Rewound], new FeatureOptions { AlignMasses = true });

        Assert.Equal(rows, table.Rows);
        Assert.Equal([mz, mz + 50], table.Mz.Select(one => Math.Round(one, 6)));
        Assert.Equal(note, table.Notes.SingleOrDefault());
        Assert.Equal(mz == 800 ? Polarity.Negative : Polarity.Positive, table.Runs[0].Header.Polarity);
    }

    [Fact]
    public void A_run_of_one_kind_is_read_no_more_often_for_it()
    {
        var (run, opened) = (Run("tandem alone"), 0);
        SpectrumReader Open()
        {
            opened++;
            return run.Rewound();
        }

        FeatureTableBuilder.Build([Open], new FeatureOptions());

        // The header, the sample and two passes.
        Assert.Equal(4, opened);
    }

    [Fact]
    public void Several_runs_take_a_kind_that_all_of_them_have()
    {
        var shared = FeatureTableBuilder.Build([Run("by region").Rewound, Run("by pixel").Rewound], new FeatureOptions());
        var apart = FeatureTableBuilder.Build([Run("by region").Rewound, Run("tandem alone").Rewound], new FeatureOptions());

        Assert.Equal([(Positive, 48), (Positive, 144)], shared.Runs.Select(run => (run.Kind, run.Rows)));
        Assert.Equal([(Negative, 96), (Tandem, 144)], apart.Runs.Select(run => (run.Kind, run.Rows)));
        Assert.Contains(apart.Notes, note => note.Contains("differ in MS level"));
    }

    [Theory]
    [InlineData("by region", "", "negative MS1", 96)]
    [InlineData("by region", "--polarity positive", "positive MS1", 48)]
    [InlineData("by pixel", "--ms-level 2", "positive MS/MS", 288)]
    public async Task Clean_writes_the_chosen_kind_under_its_own_terms(string layout, string options, string kind, int spectra)
    {
        var result = await RunAsync($"clean RUN --out OUT.imzML {options}", layout);

        Assert.Contains($"Used {spectra} {kind} spectra", result.Output);
        Assert.Equal(Enumerable.Repeat(kind, spectra), ReadRun.From(_folder["out.imzML"]).Spectra.Select(one => one.Kind.ToString()));
    }

    [Theory]
    [InlineData("autocorrelation RUN")]
    [InlineData("mcr RUN --components 1 --out OUT")]
    [InlineData("lpm RUN --components 1 --out OUT")]
    [InlineData("compare RUN --regions OUT.csv --distance 1")]
    [InlineData("score RUN --mz 700 800")]
    public async Task Each_command_says_what_it_left_out_and_can_take_the_other_polarity(string command)
    {
        var regions = Run("by line").Spectra.Select(one => $"{one.Pixel.X},{one.Pixel.Y},{(one.Pixel.X < 7 ? "a" : "b")}");
        File.WriteAllLines(_folder["out.csv"], regions.Prepend("x,y,region"));

        var main = await RunAsync($"{command} --json", "by region");
        var other = await RunAsync($"{command} --json --polarity positive", "by region");

        Assert.Contains("Used 96 negative MS1 spectra, and left out 48 positive MS1 spectra.", main.Output + main.Error);
        Assert.Contains("Used 48 positive MS1 spectra, and left out 96 negative MS1 spectra.", other.Output + other.Error);
        Assert.Equal((0, 0), (main.ExitCode, other.ExitCode));
    }

    [Fact]
    public async Task Score_does_not_find_an_ion_of_the_other_kind()
    {
        var rows = (await RunAsync("score RUN --mz 700 800 --json", "by region")).Json;

        Assert.Equal([true, false], rows.EnumerateArray().Select(row => row.GetRawText().Contains("No spectrum has a point")));
    }

    [Theory]
    [InlineData("clean RUN --out OUT.csv --polarity negative", "it has no negative spectra, only 144 positive MS/MS spectra")]
    [InlineData("report RUN --out OUT --ms-level 1", "it has no MS1 spectra, only 144 positive MS/MS spectra")]
    [InlineData("score RUN --ms-level 2", "--ms-level: it applies only to a run")]
    public async Task A_choice_that_cannot_be_met_is_refused(string command, string cause)
    {
        var result = await RunAsync(command, "tandem alone");

        Assert.Equal(3, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    [Theory]
    [InlineData("by pixel", 144, 2, 700)]
    [InlineData("by region", 96, 48, 800)]
    public void The_passes_of_a_report_see_the_same_rows(string layout, int rows, int firstIndex, double mz)
    {
        var study = new RunStudy(new ReportInput(Run(layout).Rewound, []), seed: 1, CancellationToken.None);

        Assert.Equal((rows, firstIndex), (study.Survey.Pixels.Length, study.Survey.Pixels[0].Index));
        Assert.Equal(study.Survey.Pixels.Select(pixel => pixel.Pixel), study.Table.Pixels);
        Assert.Equal(
            study.Survey.Pixels.Select(pixel => pixel.Tic),
            Enumerable.Range(0, rows).Select(row => (double)study.Table[row, 0] + study.Table[row, 1]));
        Assert.Equal(study.Table.Runs[0].Header.Polarity, study.Survey.Header.Polarity);
        Assert.Equal([mz, mz, mz], study.CloseLook.Examples.Select(example => example.Spectrum.Mz[0]));
        Assert.Contains(study.Survey.Assessment.Notes, note => note.Contains($"Used {rows} "));
    }

    [Fact]
    public async Task A_report_can_be_of_the_other_polarity()
    {
        await RunAsync("report RUN --out OUT --polarity positive", "by region");

        Assert.Equal(1 + 48, File.ReadAllLines(_folder["out/pixels.csv"]).Length);
        Assert.Contains("left out 96 negative MS1 spectra", File.ReadAllText(_folder["out/report.html"]));
    }

    private static RecordedRun Run(string layout)
    {
        var random = new Random(1);
        List<Spectrum> spectra =
        [
            .. from y in Enumerable.Range(1, 12)
               from x in Enumerable.Range(1, 12)
               from kind in KindsAt(layout, y)
               select Measure(new Pixel(x, y), kind, random),
        ];
        return new RecordedRun(new RunHeader { Name = layout, Polarity = spectra[0].Kind.Polarity }, spectra);
    }

    private static ScanKind[] KindsAt(string layout, int y) => layout switch
    {
        "by pixel" => [Tandem, Tandem, Positive],
        "by line" => [y % 2 == 1 ? Negative : Positive],
        "by region" => [y <= 4 ? Positive : Negative],
        _ => [Tandem],
    };

    private static Spectrum Measure(Pixel pixel, ScanKind kind, Random random)
    {
        var (spectrum, mz) = (new Spectrum { Pixel = pixel, Kind = kind }, kind.IsTandem ? 200 : kind == Positive ? 700 : 800);
        spectrum.Reset(2);
        (spectrum.Mz[0], spectrum.Mz[1]) = (mz, mz + 50);
        (spectrum.Intensity[0], spectrum.Intensity[1]) = ((10 * pixel.X) + random.Next(100, 150), random.Next(100, 150));
        return spectrum;
    }

    private Task<CommandResult> RunAsync(string command, string layout)
    {
        var run = Run(layout);
        TilePair.Write(_folder["run.imzML"], run.Header, run.Spectra);
        return CommandResult.RunAsync([.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word =>
            word == "RUN" ? _folder["run.imzML"] : word.StartsWith("OUT", StringComparison.Ordinal) ? _folder["out" + word[3..]] : word)]);
    }
}
