using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MsiMonitor.Analysis.Factors;

namespace MsiMonitor.Benchmarks.Factors;

/// <summary>Prints the GFLOP/s of the factorisations' kernels on one core, beside MathNet's product of the same matrices.</summary>
internal static class KernelRates
{
    private const int Pixels = 25_842;
    private const int Features = 67;
    private const int Components = 20;

    public static int Print()
    {
        Control.UseSingleThread();
        var (amounts, counts) = (TiledMatrix.Of(Pixels, Components, (_, _) => 1), new TiledMatrix(Pixels, Features));
        var (spectra, sums) = (Enumerable.Repeat(0.5f, Components * Features).ToArray(), counts.NewSums(Components * Features)[0]);
        var (left, right) = (Matrix<float>.Build.Dense(Pixels, Components, 1), Matrix<float>.Build.Dense(Components, Features, 0.5f));
        var tiles = Enumerable.Range(0, counts.Tiles).ToList();
        Console.WriteLine("| Kernel | GFLOP/s |\n|---|---|");
        Rate("Multiply", () => tiles.ForEach(tile => TileKernels.Multiply(amounts.Tile(tile), spectra, counts.Tile(tile))));
        Rate("Accumulate", () => tiles.ForEach(tile => TileKernels.Accumulate(amounts.Tile(tile), counts.Tile(tile), sums)));
        Rate("MathNet", () => left.Multiply(right));
        return 0;
    }

    private static void Rate(string name, Action product)
    {
        product();
        var (start, spent, calls) = (Environment.CpuUsage.TotalTime, TimeSpan.Zero, 0);
        for (; spent.TotalSeconds < 1; calls++)
        {
            product();
            spent = Environment.CpuUsage.TotalTime - start;
        }

        Console.WriteLine($"| {name} | {2e-9 * Pixels * Features * Components * calls / spent.TotalSeconds:0.0} |");
    }
}
