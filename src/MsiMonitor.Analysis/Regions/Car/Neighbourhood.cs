using System.Runtime.Intrinsics;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Regions.Car;

/// <summary>
/// The weights W of one region: 1 between two pixels within a distance. In each raster line a pixel's neighbours are consecutive, so a
/// product with W takes two running sums a line, and not a term for every neighbour.
/// </summary>
internal sealed class Neighbourhood
{
    private readonly int _lines;
    private readonly (int From, int To)[] _stretches;

    /// <param name="pixels">Distinct, and ordered by y and then x.</param>
    public Neighbourhood(Pixel[] pixels, int distance)
    {
        (Pixels, Distance, _lines) = (pixels, distance, (2 * distance) + 1);
        (_stretches, Degrees) = (new (int, int)[pixels.Length * _lines], new int[pixels.Length]);
        for (var dy = -distance; dy <= distance; dy++)
        {
            var reach = (long)Math.Sqrt((distance * distance) - (dy * dy));
            for (int i = 0, from = 0, to = 0; i < pixels.Length; i++)
            {
                from = Advance(from, (long)pixels[i].Y + dy, pixels[i].X - reach);
                to = Advance(to, (long)pixels[i].Y + dy, pixels[i].X + reach + 1);
                _stretches[(i * _lines) + dy + distance] = (from, to);
                Degrees[i] += to - from - (dy == 0 ? 1 : 0);
            }
        }

        Links = Degrees.Sum(degree => (long)degree);
    }

    public Pixel[] Pixels { get; }

    public int Distance { get; }

    /// <summary>Each pixel's number of neighbours.</summary>
    public int[] Degrees { get; }

    /// <summary>The sum of W.</summary>
    public long Links { get; }

    /// <summary>Writes W x for eight vectors at once.</summary>
    /// <param name="sums">Scratch, one longer than <paramref name="x"/>.</param>
    public void Multiply(ReadOnlySpan<Vector512<double>> x, Span<Vector512<double>> product, Span<Vector512<double>> sums)
    {
        var running = sums[0] = default;
        for (var i = 0; i < x.Length; i++)
        {
            sums[i + 1] = running += x[i];
        }

        for (var i = 0; i < x.Length; i++)
        {
            var sum = -x[i];
            foreach (var (from, to) in _stretches.AsSpan(i * _lines, _lines))
            {
                sum += sums[to] - sums[from];
            }

            product[i] = sum;
        }
    }

    /// <summary>The rows of W up to and including the diagonal.</summary>
    public double[][] LowerTriangle()
    {
        var rows = new double[Pixels.Length][];
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = new double[i + 1];
            foreach (var (from, to) in _stretches.AsSpan(i * _lines, _lines))
            {
                rows[i].AsSpan(Math.Min(from, i)..Math.Min(to, i)).Fill(1);
            }
        }

        return rows;
    }

    private int Advance(int at, long y, long x)
    {
        while (at < Pixels.Length && (Pixels[at].Y < y || (Pixels[at].Y == y && Pixels[at].X < x)))
        {
            at++;
        }

        return at;
    }
}
