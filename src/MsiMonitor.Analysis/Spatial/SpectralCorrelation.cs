using System.Numerics.Tensors;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Spatial;

/// <summary>The correlations of some pairs of pixels. The mean is null without pairs, and the standard deviation with under two.</summary>
internal sealed record PairCorrelation(long Pairs, double? Mean, double? Sd);

/// <summary>The pairs that are more than <paramref name="Distance"/> - 1 and at most <paramref name="Distance"/> pixels apart.</summary>
internal sealed record DistanceCorrelation(int Distance, long Pairs, double? Mean, double? Sd);

/// <summary>Pearson's correlation between pixels' spectra. A pixel whose features are all equal correlates with nothing.</summary>
/// <param name="RandomPairs">The level to which the curve would fall if place did not matter.</param>
/// <param name="Map">For each of the run's rows, the mean correlation with its four neighbours; NaN if there is none.</param>
internal sealed record SpectralCorrelation(IReadOnlyList<DistanceCorrelation> ByDistance, PairCorrelation RandomPairs, double[] Map)
{
    public const int DefaultMaxDistance = 10;

    private const int RandomPairCount = 10_000;

    /// <exception cref="UnusableInputException">The run's pixels fit no grid.</exception>
    public static SpectralCorrelation Of(
        FeatureTable table, TableRun run, int maxDistance = DefaultMaxDistance, int seed = 1, CancellationToken cancellation = default)
    {
        var spectra = new Correlator(table, run);
        var grid = new PixelGrid(run.Header.Name, new ArraySegment<Pixel>(table.Pixels, run.FirstRow, run.Rows));
        var image = grid.Draw(Enumerable.Range(0, run.Rows).Select(pixel => spectra.Varies(pixel) ? pixel : double.NaN));
        int PixelAt(int x, int y) => x >= 0 && x < image.Width && y < image.Height && image[x, y] >= 0 ? (int)image[x, y] : -1;

        // Half of the neighbourhood, so that each pair is met once.
        var offsets = (
            from dy in Enumerable.Range(0, maxDistance + 1)
            from dx in Enumerable.Range(-maxDistance, (2 * maxDistance) + 1)
            let ring = (int)Math.Ceiling(Math.Sqrt((dx * dx) + (dy * dy))) - 1
            where (dy > 0 || dx > 0) && ring < maxDistance
            select (dx, dy, ring)).ToArray();
        var (rings, neighbours, unit) = (new Tally[maxDistance], new Tally[run.Rows], new float[table.Features]);
        for (var cell = 0; cell < image.Values.Length; cell++)
        {
            var (y, x) = Math.DivRem(cell, image.Width);
            if (PixelAt(x, y) is not (>= 0 and var pixel))
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            spectra.Standardize(pixel, unit);
            foreach (var (dx, dy, ring) in offsets)
            {
                if (PixelAt(x + dx, y + dy) is >= 0 and var other)
                {
                    var r = spectra.Correlate(unit, other);
                    rings[ring].Add(r);
                    if (ring == 0)
                    {
                        neighbours[pixel].Add(r);
                        neighbours[other].Add(r);
                    }
                }
            }
        }

        return new SpectralCorrelation(
            [.. rings.Select((ring, index) => new DistanceCorrelation(index + 1, ring.Count, ring.Mean, ring.Sd))],
            AtRandom(spectra, [.. image.Values.Where(double.IsFinite).Select(pixel => (int)pixel)], unit, new Random(seed)),
            Array.ConvertAll(neighbours, tally => tally.Mean ?? double.NaN));
    }

    private static PairCorrelation AtRandom(Correlator spectra, int[] pixels, float[] unit, Random random)
    {
        var tally = default(Tally);
        while (pixels.Length > 1 && tally.Count < RandomPairCount)
        {
            var first = random.Next(pixels.Length);
            spectra.Standardize(pixels[first], unit);
            tally.Add(spectra.Correlate(unit, pixels[(first + random.Next(1, pixels.Length)) % pixels.Length]));
        }

        return new PairCorrelation(tally.Count, tally.Mean, tally.Sd);
    }

    /// <summary>A centred spectrum sums to zero, so the other of a pair needs no centring, and the table no copy.</summary>
    private sealed class Correlator
    {
        private readonly FeatureTable _table;
        private readonly int _firstRow;
        private readonly (double Mean, double Length)[] _moments;

        public Correlator(FeatureTable table, TableRun run)
        {
            (_table, _firstRow, _moments) = (table, run.FirstRow, new (double, double)[run.Rows]);
            var values = new double[table.Features];
            for (var pixel = 0; pixel < run.Rows; pixel++)
            {
                TensorPrimitives.ConvertChecked<float, double>(table.Row(_firstRow + pixel), values);
                var mean = TensorPrimitives.Sum<double>(values) / values.Length;
                TensorPrimitives.Subtract(values, mean, values);
                _moments[pixel] = (mean, TensorPrimitives.Norm<double>(values));
            }
        }

        public bool Varies(int pixel) => _moments[pixel].Length > 0;

        public void Standardize(int pixel, Span<float> unit)
        {
            var row = _table.Row(_firstRow + pixel);
            var (mean, length) = _moments[pixel];
            for (var i = 0; i < row.Length; i++)
            {
                unit[i] = (float)((row[i] - mean) / length);
            }
        }

        public double Correlate(ReadOnlySpan<float> unit, int pixel) =>
            Math.Clamp(TensorPrimitives.Dot(unit, _table.Row(_firstRow + pixel)) / _moments[pixel].Length, -1, 1);
    }

    private struct Tally
    {
        private double _sum;
        private double _squares;

        public long Count { get; private set; }

        public readonly double? Mean => Count > 0 ? _sum / Count : null;

        public readonly double? Sd => Count > 1 ? Math.Sqrt(Math.Max(0, _squares - (_sum * _sum / Count)) / (Count - 1)) : null;

        public void Add(double r) => (Count, _sum, _squares) = (Count + 1, _sum + r, _squares + (r * r));
    }
}
