using System.Diagnostics;
using MathNet.Numerics.LinearAlgebra;
using MsiMonitor.Analysis.Factors;
using MsiMonitor.Analysis.Factors.Mcr;
using MsiMonitor.Analysis.Factors.Poisson;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Factors;

/// <summary>Each kernel against plain matrix algebra.</summary>
public sealed class KernelTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 3)]
    [InlineData(20, 67)]
    public void The_products_agree_with_plain_ones(int inputs, int outputs)
    {
        var (left, factors) = (Draw(TiledMatrix.TileRows - 3, inputs, 1), Draw(outputs, inputs, 2));
        var (tiled, product) = (Tiled(left), new TiledMatrix(left.RowCount, outputs));
        var sums = tiled.NewSums(inputs * outputs);

        TileKernels.Multiply(tiled.Tile(0), [.. factors.ToRowMajorArray().Select(value => (float)value)], product.Tile(0));
        TileKernels.Accumulate(tiled.Tile(0), product.Tile(0), sums[0]);

        AssertClose(left * factors.Transpose(), Plain(product));
        AssertClose(left.Transpose() * left * factors.Transpose(), Matrix<double>.Build.DenseOfRowMajor(inputs, outputs, TileKernels.Drain(sums)));
    }

    [Fact]
    public void The_non_negative_solution_meets_the_conditions_of_Karush_Kuhn_and_Tucker()
    {
        var (data, spectra) = (Draw(TiledMatrix.TileRows, 12, 1) - 0.3, Draw(5, 12, 2));
        var (gram, amounts) = (spectra * spectra.Transpose(), new TiledMatrix(data.RowCount, 5));

        TileKernels.SolveNonNegative(
            amounts.Tile(0), Tiled(data * spectra.Transpose()).Tile(0), [.. gram.ToRowMajorArray().Select(value => (float)value)], 500);

        var pairs = Plain(amounts).Enumerate().Zip(((Plain(amounts) * gram) - (data * spectra.Transpose())).Enumerate()).ToArray();
        Assert.All(pairs, pair => Assert.True(pair.First > 0 ? Math.Abs(pair.Second) < 1e-4 : pair is { First: 0, Second: > -1e-4 }));
        Assert.InRange(pairs.Count(pair => pair.First == 0), 5, pairs.Length - 5);
    }

    [Fact]
    public void Accelerated_em_ends_where_plain_em_finds_nothing_to_improve()
    {
        var counts = (Draw(70, 3, 1).PointwisePower(3) * Draw(3, 11, 2) * 40).PointwiseRound() / 200;
        var (q, p) = (Draw(70, 3, 3), Draw(3, 11, 4).NormalizeRows(1));
        var model = new Factorisation(p.ToRowArrays(), Tiled(q));
        double Deviance(Matrix<double> m) => counts.Enumerate().Zip(m.Enumerate(), (h, mean) => (h > 0 ? h * Math.Log(h / mean) : 0) - h + mean).Sum();

        var reported = PoissonEm.Fit(Tiled(counts), model, fitsSpectra: true, 1e-6, default);

        (q, p) = (Plain(model.Amounts) + 1e-5, (Matrix<double>.Build.DenseOfRowArrays(model.Spectra) + 1e-5).NormalizeRows(1));
        for (var step = 0; step < 3000; step++)
        {
            var ratio = counts.PointwiseDivide((q * p) + 1e-30);
            (q, p) = (q.PointwiseMultiply(ratio * p.Transpose()), p.PointwiseMultiply(q.Transpose() * ratio).NormalizeRows(1));
        }

        Assert.Equal(1, Deviance(Plain(model.Amounts) * Matrix<double>.Build.DenseOfRowArrays(model.Spectra)) / reported, 2e-3);
        Assert.Equal(1, reported / Deviance(q * p), 5e-3);
    }

    [Fact]
    public void A_pixels_errors_and_test_follow_the_formulas()
    {
        var (q, p, h) = ((Draw(1, 3, 1) + 1) * 500, Draw(3, 9, 2).PointwisePower(3).NormalizeRows(1), (Draw(1, 9, 3) + 1) * 150);
        h[0, 4] = 0;
        double[] trained = [2e4, 5e4, 1e4];

        var errors = PixelErrors.Of(Tiled(2 * h), new Factorisation(p.ToRowArrays(), Tiled(2 * q)), scale: 2, trained, default);

        var (m, bins) = ((q * p).Row(0), Enumerable.Range(0, 9).Where(i => i != 4).ToArray());
        var covariance = bins.Select(i => h[0, i] / (m[i] * m[i]) * p.Column(i).OuterProduct(p.Column(i))).Aggregate((a, b) => a + b).Inverse();
        double Variance(int i) => 0.25 + (trained.Select((total, k) => q[0, k] * q[0, k] * p[k, i] / total).Sum() / (4 * m[i]));
        Assert.All(trained, (_, k) => Assert.Equal(1, errors.Deviations[0, k] / (2 * Math.Sqrt(covariance[k, k])), 1e-5));
        Assert.Equal(1, errors.Chi2[0] / bins.Sum(i => Math.Pow(Math.Sqrt(h[0, i]) - Math.Sqrt(m[i]), 2) / Variance(i)), 1e-5);
        Assert.Equal(bins.Sum(i => 1 - (p.Column(i) * covariance * p.Column(i) / (4 * m[i]) / Variance(i))), errors.Freedom[0], 1e-4);
    }

    [Fact]
    public void The_leading_singular_values_agree_with_a_full_decomposition()
    {
        var data = (Draw(100, 4, 1) * Draw(4, 30, 2)) + (0.01 * Draw(100, 30, 3));

        var values = SingularValues.Leading(Tiled(data), 8, 1, default);

        Assert.Equal(data.Svd(false).S.Take(4), values.Take(4), (a, b) => Math.Abs((a / b) - 1) < 1e-3);
        Assert.Equal(4, SingularValues.Order(values, Math.Pow(data.FrobeniusNorm(), 2), 30));
    }

    [Fact]
    public void Simplisma_finds_the_pure_pixels()
    {
        var amounts = Draw(50, 3, 1).NormalizeRows(1) + 0.1;
        amounts.SetSubMatrix(20, 0, Matrix<double>.Build.DenseIdentity(3) * 1.3);

        Assert.Equal([20, 21, 22], Simplisma.PurestRows(Tiled(amounts * Draw(3, 30, 2).PointwisePower(4).NormalizeRows(1)), 3, default).Order());
    }

    [Theory]
    [InlineData("lpm", "DOTNET_EnableHWIntrinsic", "0", 0.99999)]
    [InlineData("mcr", "DOTNET_EnableHWIntrinsic", "0", 0.9995)]
    [InlineData("lpm", "DOTNET_PROCESSOR_COUNT", "1", 1)]
    [InlineData("mcr", "DOTNET_PROCESSOR_COUNT", "1", 1)]
    public async Task Neither_the_processor_nor_the_number_of_cores_changes_the_answer(string command, string name, string value, double cosine)
    {
        using var folder = new TempFolder();
        Mixtures.Write(folder["run.csv"], new Mixtures(120).Table());
        string[] args = [command, folder["run.csv"], "--components", "3", .. command == "lpm" ? ["--restarts", "1"] : Array.Empty<string>(), "--out"];
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "msi-monitor.dll"), .. args, folder["there"]])
        {
            Environment = { [name] = value },
            RedirectStandardOutput = true,
        };

        using var other = Process.Start(start);
        await CommandResult.RunAsync([.. args, folder["here"]]);
        await other.StandardOutput.ReadToEndAsync();

        var (here, there) = (StoredModel.Read(folder["here/spectra.csv"]), StoredModel.Read(folder["there/spectra.csv"]));
        Assert.All(here.Spectra.Zip(there.Spectra), pair =>
            Assert.True(cosine == 1 ? pair.First.SequenceEqual(pair.Second) : Mixtures.Cosine(pair.First, pair.Second) > cosine));
    }

    private static Matrix<double> Draw(int rows, int columns, int seed) =>
        Matrix<double>.Build.Random(rows, columns, new MathNet.Numerics.Distributions.ContinuousUniform(0, 1, new Random(seed)));

    private static TiledMatrix Tiled(Matrix<double> m) => TiledMatrix.Of(m.RowCount, m.ColumnCount, (row, column) => (float)m[row, column]);

    private static Matrix<double> Plain(TiledMatrix m) => Matrix<double>.Build.Dense(m.Rows, m.Columns, (row, column) => m[row, column]);

    private static void AssertClose(Matrix<double> expected, Matrix<double> actual) =>
        Assert.InRange((expected - actual).FrobeniusNorm() / expected.FrobeniusNorm(), 0, 1e-6);
}
