using System.Numerics.Tensors;
using MsiMonitor.Analysis.Features;

namespace MsiMonitor.Analysis.Factors.Mcr;

internal sealed record McrOptions
{
    /// <summary>Null takes the number that the singular values suggest.</summary>
    public int? Components { get; init; }

    public int MaxComponents { get; init; } = 30;

    public bool NormalizeTic { get; init; } = true;

    public int Seed { get; init; } = 1;
}

/// <summary>How one run divides among the components.</summary>
/// <param name="Shares">Of its modelled intensity; they sum to 1, or are all 0 in a run without signal.</param>
internal sealed record RunShares(string Run, IReadOnlyList<double> Shares);

/// <summary>Several runs as one set of components.</summary>
/// <param name="R2">1 - ΣE² / ΣD².</param>
/// <param name="Suggested">The number of components that the singular values suggest.</param>
internal sealed record McrResult(
    Factorisation Model,
    double R2,
    IReadOnlyList<double> SingularValues,
    int Suggested,
    IReadOnlyList<RunShares> Runs,
    IReadOnlyList<string> Notes);

/// <summary>Multivariate curve resolution by alternating least squares, on stacked runs (Bedia, Tauler and Jaumot 2017).</summary>
internal static class CurveResolution
{
    /// <exception cref="Spectra.UnusableInputException">The table cannot carry the model.</exception>
    public static McrResult Run(
        FeatureTable table, McrOptions options, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        var input = FactorInput.Of(table, options.NormalizeTic);
        var data = input.Values;
        var totalSquares = Enumerable.Range(0, data.Tiles).Sum(tile => (double)TensorPrimitives.SumOfSquares(data.Tile(tile)));
        var highest = Math.Max(options.MaxComponents, input.Require(options.Components ?? 1));
        var count = Math.Min(highest + 1, input.Rank);

        // Where the order is given, nothing waits for the singular values.
        var singular = Task.Run(() => SingularValues.Leading(data, count, options.Seed, cancellation), cancellation).GetAwaiter();
        int Suggested() => Math.Min(highest, SingularValues.Order(singular.GetResult(), totalSquares, input.Rank));

        var start = Simplisma.PurestRows(data, options.Components ?? Suggested(), cancellation);
        var (fitted, residual) = AlternatingLeastSquares.Fit(data, totalSquares, start, progress ?? (_ => { }), cancellation);
        var model = fitted.Ordered(input.Unit);
        var unused = Shares(model, 0, table.Rows).Count(share => share < 1e-6);
        return new McrResult(
            model,
            1 - (residual / totalSquares),
            Array.ConvertAll(singular.GetResult(), value => value * input.Unit),
            Suggested(),
            [.. table.Runs.Select(run => new RunShares(run.Header.Name, Shares(model, run.FirstRow, run.Rows)))],
            unused > 0 ? [.. input.Notes, $"The last {unused} components are empty: the data do not carry so many."] : input.Notes);
    }

    private static double[] Shares(Factorisation model, int firstRow, int rows)
    {
        double[] signal = [.. model.Totals(firstRow, rows).Zip(model.Spectra, (total, spectrum) => total * spectrum.Sum())];
        var all = signal.Sum();
        return Array.ConvertAll(signal, own => all > 0 ? own / all : 0);
    }
}
