using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using MsiMonitor.Analysis.Factors;
using MsiMonitor.Analysis.Factors.Mcr;
using MsiMonitor.Analysis.Factors.Poisson;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Regions;

namespace MsiMonitor.Tests.Factors;

/// <summary>Both methods against known truth.</summary>
public sealed class UnmixingTests
{
    private static readonly PoissonOptions Quick = new() { Components = 3, Restarts = 1 };

    [Fact]
    public void The_order_the_scale_and_the_spectra_are_recovered_and_the_self_checks_pass()
    {
        var truth = new Mixtures();

        var result = LinearPoisson.Train(truth.Table(scale: 12), new() { Restarts = 2 });

        Assert.Equal(3, result.Model.Components);
        Assert.Equal(12, result.Scale.Value, 0.6);
        Assert.All(truth.Spectra, spectrum => Assert.True(result.Model.Spectra.Max(found => Mixtures.Cosine(spectrum, found)) > 0.98));
        Assert.Empty(result.Checks.Doubts);
    }

    [Fact]
    public void With_the_true_spectra_pulls_are_unit_and_the_lesion_alone_needs_its_component()
    {
        var truth = new Mixtures();
        var table = truth.Table();

        var result = LinearPoisson.Apply(table, new(table.Mz, truth.Spectra, 1, null), null, new() { Without = [3] });

        var (mean, width) = truth.Amounts.Select((q, row) => (result.Model.Amounts[row, 0] - q[0]) / result.Errors.Deviations[row, 0])
            .Skip(1200).MeanStandardDeviation();
        Assert.Equal(0, mean, 0.15);
        Assert.Equal(1, width, 0.1);
        Assert.Equal(0.5, result.PWithout[3].Take(1200).Median(), 0.06);
        Assert.InRange(result.PWithout[3].Take(1200).Count(p => p < 0.01), 3, 24);
        Assert.All(result.PWithout[3].Skip(1200), p => Assert.InRange(p, 0, 1e-6));
    }

    [Fact]
    public void A_stored_model_matches_features_by_tolerance_and_tells_a_changed_sample_from_its_reference()
    {
        var truth = new Mixtures();
        var stored = LinearPoisson.Train(truth.Table(), Quick).ToStored();
        var same = truth.Table().Select([.. Enumerable.Range(2, Mixtures.Features - 2).Reverse()]);
        same = same with { Mz = [.. same.Mz.Select(mz => mz * (1 + 4e-6))] };
        var changed = Sections.Table(same.Pixels, same.Features, (row, i) => same[row, i] * (i % 5 == 0 ? 1.3 : 1)) with { Mz = same.Mz };

        Assert.InRange(LinearPoisson.Apply(same, stored, null, new()).RejectedShare.Value, 0, 0.03);
        Assert.InRange(LinearPoisson.Apply(changed, stored, null, new()).RejectedShare.Value, 0.9, 1);
        Assert.Throws<UnusableInputException>(() => LinearPoisson.Apply(same, stored, Tolerance.Ppm(1), new()));
    }

    [Fact]
    public void What_a_run_lacks_of_a_stored_model_is_said()
    {
        var table = Sections.Table(Sections.Grid(5, 5), 4, (row, i) => 100 + row + i);
        StoredModel Model(params double[] second) => new([500, 501, 502, 503, 600], [[0.25, 0.25, 0.25, 0.25, 0], second], 1, null);

        Assert.Contains(LinearPoisson.Apply(table, Model(0.6, 0, 0, 0, 0.4), null, new()).Notes, note => note.Contains("40.0% of component 2"));
        Assert.Contains("none of those of component 2", Assert.Throws<UnusableInputException>(() =>
            LinearPoisson.Apply(table, Model(0, 0, 0, 0, 1), null, new())).Message);
    }

    [Fact]
    public void In_a_small_table_noise_is_not_taken_for_components()
    {
        var tables = Enumerable.Range(1, 6).Select(seed => new Mixtures(120, 2, seed).Table().Select([.. Enumerable.Range(0, 10)]));

        Assert.All(tables, table => Assert.Equal(2, LinearPoisson.Train(table, new() { Restarts = 2 }).Model.Components));
    }

    [Theory]
    [InlineData(2, new[] { 100, 30, 1, 0.9, 0.8, 0.7, 0.4, 0.1 })]
    [InlineData(6, new[] { 100, 30, 20, 10, 8, 7, 0.4, 0.35 })]
    public void Among_the_smallest_singular_values_only_the_widest_gap_counts(int order, double[] values) =>
        Assert.Equal(order, SingularValues.Order(values, values.Sum(value => value * value), values.Length));

    [Fact]
    public void Noise_that_is_not_Poisson_makes_the_p_values_untrusted()
    {
        var result = LinearPoisson.Train(new Mixtures().Table(noise: (random, mean) => mean * LogNormal.Sample(random, 0, 0.2)), Quick);

        Assert.Equal(1, result.Checks.SpreadExponent.Value, 0.15);
        Assert.Contains("cannot be trusted", result.Trust);
    }

    [Fact]
    public void Max_sep_takes_out_what_one_spectrum_holds_of_another_and_keeps_the_model()
    {
        // The first is 0.75 of (2, 1, 0) / 3, and 0.25 of the second.
        var model = new Factorisation([[0.5, 0.375, 0.125], [0, 0.5, 0.5]], TiledMatrix.Of(1, 2, (_, k) => k == 0 ? 8 : 1));

        PoissonTrainer.Separate(model);

        Assert.Equal([2 / 3.0, 1 / 3.0, 0], model.Spectra[0], (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal((6, 3), (model.Amounts[0, 0], model.Amounts[0, 1]));
    }

    [Fact]
    public void Mcr_finds_the_order_and_spectra_and_each_runs_shares()
    {
        var truth = new Mixtures();
        var table = truth.Table();
        table = table with { Runs = [new(new() { Name = "healthy" }, 0, 1200), new(new() { Name = "lesion" }, 1200, 400)] };

        var result = CurveResolution.Run(table, new() { NormalizeTic = false });

        Assert.Equal(3, result.Model.Components);
        Assert.All(result.Model.Spectra, spectrum => Assert.Equal(1, spectrum.Sum(value => value * value), 1e-5));
        var lesion = result.Model.Spectra.Index().MaxBy(each => Mixtures.Cosine(each.Item, truth.Spectra[2])).Index;
        Assert.InRange(result.Runs[1].Shares[lesion] - result.Runs[0].Shares[lesion], 0.25, 0.4);
        var cells = Enumerable.Range(0, table.Values.Length).Select(at => (Row: at / table.Features, I: at % table.Features));
        var residual = cells.Sum(c => Math.Pow(table[c.Row, c.I] - result.Model.Spectra.Select((s, k) => s[c.I] * result.Model.Amounts[c.Row, k]).Sum(), 2));
        Assert.Equal(1 - (residual / table.Values.Sum(value => (double)value * value)), result.R2, 1e-5);
    }

    [Theory]
    [InlineData(1e-20)]
    [InlineData(1e20)]
    public void Empty_pixels_empty_features_and_negative_values_get_stated_outcomes_in_any_unit(double unit)
    {
        var clean = new Mixtures(200).Table();
        var table = Sections.Table(clean.Pixels, clean.Features, (row, i) => row == 5 || i == 3 ? 0 : row == 9 && i == 0 ? -unit : unit * clean[row, i]);

        var (lpm, mcr) = (LinearPoisson.Train(table, Quick), CurveResolution.Run(table, new() { Components = 3 }));

        string[] notes = ["1 negative values", "1 pixels are empty", "1 features are empty"];
        Assert.All([lpm.Notes, mcr.Notes], own => Assert.All(notes, note => Assert.Contains(own, sentence => sentence.StartsWith(note))));
        Assert.Equal((0, double.NaN), (lpm.Model.Amounts[5, 0], lpm.Errors.P[5]));
        Assert.Equal(1, lpm.Scale.Value / unit, 0.1);
        Assert.All([.. lpm.Model.Spectra, .. mcr.Model.Spectra], spectrum => Assert.Equal(0, spectrum[3], 1e-9));
        Assert.InRange(mcr.R2, 0.99, 1);
    }

    [Fact]
    public void More_components_than_the_data_carry_are_refused_or_left_without_errors()
    {
        var small = Sections.Table(Sections.Grid(2, 2), 6, (row, i) => 1 + ((row * i) % 5));
        var flat = Sections.Table(Sections.Grid(5, 5), 6, (row, i) => (row + 1) * (i + 1));

        Assert.Contains("carry 4 components", Assert.Throws<UnusableInputException>(() => LinearPoisson.Train(small, new() { Components = 5 })).Message);
        Assert.Throws<UnusableInputException>(() => CurveResolution.Run(small, new() { Components = 5 }));
        Assert.Null(LinearPoisson.Train(small, new() { Components = 4 }).Errors);
        Assert.Equal((1, 1), (LinearPoisson.Train(flat, new()).Model.Components, CurveResolution.Run(flat, new()).Model.Components));
        Assert.Equal(1, CurveResolution.Run(flat, new() { Components = 4 }).R2, 1e-5);
    }

    [Fact]
    public void Cancelling_stops_a_fit()
    {
        using var stop = new CancellationTokenSource();
        FeatureTable table = new Mixtures(200).Table();

        Assert.ThrowsAny<OperationCanceledException>(() => LinearPoisson.Train(table, new(), _ => stop.Cancel(), stop.Token));
    }
}
