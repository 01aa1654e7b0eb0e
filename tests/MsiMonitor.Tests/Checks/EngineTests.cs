using System.Text.Json;
using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service;
using MsiMonitor.Simulation;
using MsiMonitor.Simulation.Faults;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Checks;

public sealed class EngineTests
{
    private static readonly Slide Striped = new() { Gain = (_, y) => y >= 20 && y % 2 == 0 ? 0.6 : 1 };

    public static TheoryData<string> Faults => [.. FaultKind.All.Where(kind => kind != FaultKind.Stalled).Select(kind => kind.Name)];

    [Theory]
    [InlineData("vertical")]
    [InlineData("meander")]
    [InlineData("backwards")]
    [InlineData("in steps of fifty")]
    [InlineData("far from the origin")]
    public void Stripes_are_found_in_any_raster(string raster)
    {
        Func<int, int, Pixel> place = raster switch
        {
            "vertical" => (x, y) => new(y, x),
            "meander" => (x, y) => new(y % 2 == 0 ? x : 47 - x, y),
            "backwards" => (x, y) => new(-x, -y),
            "in steps of fifty" => (x, y) => new(50 * x, 50 * y),
            _ => (x, y) => new(int.MaxValue - 100 + x, int.MinValue + y),
        };

        // The pattern must not tell the directions apart, since a meander mirrors every other line.
        var slide = Striped with { Place = place, Tissue = (x, y, ion) => raster == "meander" && y % 2 == 1 ? Mirror(x, y, ion) : 1 };
        var run = slide.Check();

        Assert.InRange(run.Only("stripes").RaisedAtSpectrum, 20 * 48, 26 * 48);
        Assert.Equal(48, run.Lines);
    }

    [Fact]
    public void A_second_and_dimmer_region_is_no_step() => new Slide
    {
        Place = (x, y) => y < 24 ? new(x, y) : new(x + 500, y + 300),
        Gain = (_, y) => y < 24 ? 1 : 0.43,
    }.Check().AssertSilent();

    [Fact]
    public void Pixels_in_no_raster_are_checked_for_what_needs_no_image()
    {
        var order = Enumerable.Range(0, 48 * 48).ToArray();
        new Random(1).Shuffle(order);

        var run = new Slide { Place = (x, y) => new(order[(y * 48) + x] % 48, order[(y * 48) + x] / 48), PpmByLine = y => y }.Check();

        run.Only("mass-drift");
        Assert.Equal(CheckState.NotMeasurable, run.Status("stripes").State);
    }

    [Fact]
    public void A_snapshot_of_the_image_shows_nothing_that_came_later()
    {
        var engine = new Slide { Width = 10, Height = 6 }.Feed();
        var (early, drawn) = (engine.SnapshotTic(), engine.SnapshotTic().Value.Image.Values);

        engine.Add(new Spectrum { Pixel = new(3, 3) });
        engine.Complete();

        Assert.Equal(drawn, early.Value.Image.Values);
        Assert.NotEqual(drawn, engine.SnapshotTic().Value.Image.Values);
    }

    [Fact]
    public void Two_pixels_a_billion_apart_need_no_vast_grid()
    {
        var engine = new Slide { Width = 2, Height = 1, Place = (x, _) => new(x * 1_000_000_000, x * -1_000_000_000) }.Feed();
        engine.Complete();

        Assert.InRange(engine.SnapshotTic().Value.Image.Width, 2, 1024);
        Assert.Equal(2, engine.Assess().Spectra);
    }

    [Fact]
    public void Damaged_spectra_are_counted_and_never_taken_for_a_dropout()
    {
        var engine = new RunEngine(new Slide().Header, new CheckOptions());
        foreach (var (index, spectrum) in new Slide().Spectra().Index())
        {
            if (index is >= 500 and < 700)
            {
                spectrum.MarkDamaged("it is cut off");
            }

            engine.Add(spectrum);
        }

        var run = engine.Assess();
        Assert.Equal((500, AlertState.Resolved), (run.Only("unreadable").FirstSpectrum, run.Alerts[0].State));
        Assert.Equal(((48 * 48) - 200, 200), (run.Spectra, run.UnreadableSpectra));
    }

    [Fact]
    public void Damage_that_keeps_returning_stops_raising_new_alerts()
    {
        var engine = new RunEngine(new Slide().Header, new CheckOptions { Unreadable = { QuietSpectra = 50 } });
        foreach (var (index, spectrum) in new Slide().Spectra().Index())
        {
            if (index % 150 == 1)
            {
                spectrum.MarkDamaged("it is cut off");
            }

            engine.Add(spectrum);
        }

        // 50 readable spectra fit between two damaged ones; 200 do not.
        Assert.Equal([AlertState.Resolved, AlertState.Firing], engine.Assess().Alerts.Select(alert => alert.State));
    }

    [Fact]
    public void A_long_run_keeps_bounded_curves_and_figures_for_all_of_it()
    {
        var slide = new Slide { Width = 20, Height = 600, HasMatrix = true, Margin = 2, PpmByLine = y => y < 400 ? 2 : y < 450 ? -4 : 2 };
        var run = slide.Check();
        var tissueTics = slide.Spectra().Where(spectrum => spectrum.Count > 5).Select(Simulation.RecordedRun.Tic).Order().ToArray();

        Assert.Equal(Enumerable.Range(1, 150).Select(i => 4 * i), run.Curves.Select(point => point.Line));
        Assert.All(run.Curves, point => Assert.Equal((point.Line - 1) * 20, point.Spectrum));
        Assert.All(run.Curves.Chunk(32), part => Assert.Contains(part, point => point.Quality is not null));
        Assert.Equal(1, run.Overall.MedianTic.Value / tissueTics[tissueTics.Length / 2], 0.01);
        Assert.Equal(0.8, run.Overall.TissueShare.Value, 0.02);
        Assert.Equal(2, run.Overall.MassErrorPpm.Value, 0.3);
        Assert.Equal(-6, run.Overall.MassDriftPpm.Value, 0.3);
    }

    [Fact]
    public void Silence_stalls_a_run_until_the_next_spectrum()
    {
        var slide = new Slide { Height = 4 };
        var engine = slide.Feed();

        Assert.False(engine.ObserveSilence(TimeSpan.FromSeconds(299)));
        Assert.True(engine.ObserveSilence(TimeSpan.FromSeconds(300)));
        Assert.True(engine.ObserveSilence(TimeSpan.FromSeconds(900)));
        engine.Add(slide.Spectra().First());
        Assert.Equal(AlertState.Resolved, engine.Assess().Only("stalled").State);
    }

    [Fact]
    public void A_run_that_is_merely_slow_stops_stalling()
    {
        var slide = new Slide { Height = 12 };
        var engine = new RunEngine(slide.Header, new());
        foreach (var (index, spectrum) in slide.Spectra().Index())
        {
            engine.Add(spectrum);
            _ = index % 48 == 47 && engine.ObserveSilence(TimeSpan.FromSeconds(400));
        }

        engine.Assess().Only("stalled");
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void Each_simulated_fault_is_named_by_its_check_however_often_the_engine_is_asked(string fault)
    {
        var kind = FaultKind.Find(fault);
        var scenario = new Scenario { Width = 50, Height = 56, Instrument = MsiMonitor.Simulation.Instruments.InstrumentKind.QTof };
        using var reader = new FaultPlan(kind) { At = 0.4 }.Open(scenario.Open);
        var (whole, tiled) = (new RunEngine(reader.Header, new()), new RunEngine(reader.Header, new()));
        var (random, spectrum) = (new Random(fault.Length), new Spectrum());
        while (reader.Read(spectrum))
        {
            whole.Add(spectrum);
            tiled.Add(spectrum);
            if (random.Next(300) == 0)
            {
                // What the service does at the end of each tile.
                _ = (tiled.Assess(), tiled.SnapshotTic());
            }
        }

        whole.Complete();
        tiled.Complete();
        Assert.Contains(whole.Assess().Alerts, alert => alert.Check == kind.Check && alert.RaisedAtSpectrum > reader.Onset);
        Assert.Equal(Json(whole), Json(tiled));
    }

    [Theory]
    [InlineData(1001)]
    [InlineData(1002)]
    [InlineData(1003)]
    public void A_healthy_simulated_run_passes(int seed)
    {
        using var reader = (Scenario.Draw(seed) with { Width = 50, Height = 50 }).Open();
        var (engine, spectrum) = (new RunEngine(reader.Header, new()), new Spectrum());
        while (reader.Read(spectrum))
        {
            engine.Add(spectrum);
        }

        engine.Complete();
        engine.Assess().AssertSilent();
    }

    [Fact]
    public void A_protein_run_that_leaves_its_section_for_bare_matrix_has_no_dropout()
    {
        using var reader = new Scenario
        {
            Width = 60,
            Height = 70,
            Seed = 397,
            Outline = MsiMonitor.Simulation.Tissue.Outline.SectionsStacked,
            Instrument = MsiMonitor.Simulation.Instruments.InstrumentKind.LinearTof,
        }.Open();
        var (engine, spectrum) = (new RunEngine(reader.Header, new()), new Spectrum());
        while (reader.Read(spectrum))
        {
            engine.Add(spectrum);
        }

        Assert.DoesNotContain(engine.Assess().Alerts, alert => alert.Check == "dropout");
    }

    private static string Json(RunEngine engine) => JsonSerializer.Serialize(engine.Assess(), JsonConventions.Options);

    private static double Mirror(int x, int y, int ion) => Slide.Pattern(47 - x, y, ion) / Slide.Pattern(x, y, ion);
}
