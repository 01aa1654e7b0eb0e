using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Tests.Checks;

/// <summary>Stripes, saturation, hot spots and structure, each beside the anatomy that resembles its fault.</summary>
public sealed class ImageTests
{
    [Fact]
    public void Alternating_stripes_are_named_and_their_depth_measured()
    {
        var run = new Slide { Gain = (_, y) => y >= 20 && y % 2 == 0 ? 0.6 : 1 }.Check();

        Assert.InRange(run.Only("stripes").RaisedAtSpectrum, 20 * 48, 26 * 48);
        Assert.Equal(0.4, run.Status("stripes").Value.Value, 0.03);
    }

    [Fact]
    public void Irregular_stripes_are_named_and_resolve()
    {
        var alert = new Slide { Height = 60, Gain = (_, y) => y is 14 or 17 or 18 or 23 ? 0.5 : 1 }.Check().Only("stripes");

        Assert.Equal((14 * 48, AlertState.Resolved), (alert.FirstSpectrum, alert.State));
    }

    [Fact]
    public void One_dark_band_and_bands_across_the_lines_are_anatomy()
    {
        new Slide { Gain = (_, y) => y is 20 or 21 ? 0.6 : 1 }.Check().AssertSilent();
        new Slide { Gain = (x, _) => x % 16 < 8 ? 0.5 : 1 }.Check().AssertSilent();
        new Slide { Gain = (x, y) => (x + y) % 16 < 8 ? 0.5 : 1 }.Check().AssertSilent();
    }

    [Fact]
    public void A_ceiling_is_named_with_its_height() =>
        Assert.Contains("2,500", new Slide { Ceiling = 2500 }.Check().Only("saturation").Symptom);

    [Fact]
    public void Isolated_bright_pixels_are_hot_spots_and_no_loss_of_structure() =>
        new Slide { Gain = (x, y) => y >= 20 && ((7 * x) + (13 * y)) % 31 == 0 ? 20 : 1 }.Check().Only("hot-spots");

    [Fact]
    public void Speckled_tissue_is_named_as_such_and_none_of_its_pixels_as_a_hot_spot()
    {
        var random = new Random(3);
        var gain = Enumerable.Range(0, 48 * 48).Select(_ => Math.Exp(MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1))).ToArray();

        var run = new Slide { HasMatrix = true, Margin = 15, Tissue = (x, y, _) => 5 * gain[(y * 48) + x] }.Check();

        Assert.Contains("speckled throughout", run.Only("hot-spots").Symptom);
    }

    [Fact]
    public void Tissue_that_is_as_rough_but_shows_its_anatomy_is_not()
    {
        var random = new Random(3);
        var gain = Enumerable.Range(0, 48 * 48).Select(_ => Math.Exp(MathNet.Numerics.Distributions.Normal.Sample(random, 0, 0.8))).ToArray();

        new Slide { Tissue = (x, y, ion) => gain[(y * 48) + x] * Math.Pow(Slide.Pattern(x, y, ion), 3) }.Check().AssertSilent();
    }

    [Fact]
    public void Bands_that_wander_without_a_sharp_edge_are_stripes()
    {
        var run = new Slide { Width = 120, Height = 70, Gain = (_, y) => y < 20 ? 1 : 1 + (0.2 * Math.Sin((y - 20) / 2.0)) }.Check();

        Assert.InRange(run.Only("stripes").FirstSpectrum, 20 * 120, 27 * 120);
    }

    [Fact]
    public void Scattered_empty_pixels_are_an_observation_and_spoil_only_themselves()
    {
        var random = new Random(1);
        var empty = Enumerable.Range(0, 200 * 30).Select(_ => random.NextDouble() < 0.3).ToArray();

        // So wide and short a run ends before it can be told from a sparse margin.
        var run = new Slide { Width = 200, Height = 30, Gain = (x, y) => empty[(y * 200) + x] ? 0 : 1 }.Check();

        Assert.Equal((Severity.Warning, Verdict.Warn), (run.Only("empty-pixels").Severity, run.Verdict));
        Assert.InRange(run.Alerts[0].FirstSpectrum, 0, 2 * 200);
        Assert.Equal(empty.Count(isEmpty => !isEmpty) / 6000.0, run.UsableShare.Value, 0.03);
    }

    [Fact]
    public void One_ion_that_runs_in_bands_is_marked_but_bands_of_the_gain_mark_none()
    {
        var one = new Slide { Height = 90, Tissue = (_, y, ion) => ion == 5 && y % 7 < 3 ? 0.2 : 1 }.Check();
        var all = new Slide { Height = 90, Gain = (_, y) => y % 7 < 3 ? 0.6 : 1 }.Check();

        Assert.Equal(Slide.MzOf(5), Assert.Single(one.Ions, ion => ion.FollowsRaster).Mz, 0.01);
        Assert.DoesNotContain(all.Ions, ion => ion.FollowsRaster);
    }

    [Fact]
    public void The_ions_that_show_structure_are_counted()
    {
        var run = new Slide { Tissue = (x, y, ion) => ion < 7 ? 1 : 1 / Slide.Pattern(x, y, ion) }.Check();

        Assert.Equal(7, run.Overall.StructuredIons);
    }

    [Fact]
    public void One_patch_of_structure_does_not_excuse_a_run_that_has_none() =>
        new Slide { Height = 120, Tissue = (x, y, ion) => y < 10 ? 1 : 1.5 / Slide.Pattern(x, y, ion) }.Check().Only("low-structure");

    [Fact]
    public void Images_that_turn_to_noise_are_a_loss_of_structure()
    {
        var random = new Random(2);
        var run = new Slide { Tissue = (x, y, ion) => y < 24 ? 1 : (0.3 + (2.4 * random.NextDouble())) / Slide.Pattern(x, y, ion) }.Check();

        Assert.InRange(run.Only("structure-loss").RaisedAtSpectrum, 24 * 48, 38 * 48);
    }

    [Fact]
    public void A_uniform_part_of_an_organ_is_not() =>
        new Slide { Tissue = (x, y, ion) => y < 24 ? 1 : 1.5 / Slide.Pattern(x, y, ion) }.Check().AssertSilent();

    [Fact]
    public void A_run_that_never_shows_structure_is_named() =>
        new Slide { Tissue = (x, y, ion) => 1 / Slide.Pattern(x, y, ion) }.Check().Only("low-structure");

    [Fact]
    public void A_region_that_misses_the_tissue_is_named() =>
        Assert.Contains("nothing but matrix", new Slide { HasMatrix = true, Margin = 24 }.Check().Only("low-structure").Symptom);

    [Fact]
    public void The_tracked_ions_keep_their_scores_and_a_requested_ion_is_among_them()
    {
        var run = new Slide().Check(new() { Ions = [444.4] });

        Assert.Equal(Enumerable.Range(0, 20).Select(Slide.MzOf).Prepend(444.4), run.Ions.Select(ion => ion.Mz), (a, b) => Math.Abs(a - b) < 0.01);
        Assert.Null(run.Ions[0].MoranI);
        Assert.All(run.Ions.Skip(1), ion => Assert.True(ion is { MoranI: > 0.7, MadStd11: > 0, SpatialChaos: not null }));
    }
}
