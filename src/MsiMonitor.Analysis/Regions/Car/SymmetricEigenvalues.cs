using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MsiMonitor.Analysis.Regions.Car;

/// <summary>Eigenvalues without eigenvectors, which MathNet cannot leave out and which cost it most of its time.</summary>
internal static class SymmetricEigenvalues
{
    private const double Epsilon = 2.3e-16;

    /// <summary>In no order. Overwrites <paramref name="lower"/>, whose row i holds the columns 0 to i.</summary>
    public static double[] Of(double[][] lower)
    {
        var (diagonal, beside) = Tridiagonalise(lower);
        OfTridiagonal(diagonal, beside, firstRow: []);
        return diagonal;
    }

    /// <summary>The implicit QL method. The eigenvalues replace <paramref name="diagonal"/>.</summary>
    /// <param name="beside">Entry i joins i and i + 1; the last is scratch.</param>
    /// <param name="firstRow">Empty, or the first unit vector, which becomes each eigenvector's first component.</param>
    public static void OfTridiagonal(Span<double> diagonal, Span<double> beside, Span<double> firstRow)
    {
        beside[^1] = 0;
        var negligible = Epsilon * (Largest(diagonal) + Largest(beside));
        for (var first = 0; first < diagonal.Length;)
        {
            var last = first;
            while (Math.Abs(beside[last]) > negligible)
            {
                last++;
            }

            if (last == first)
            {
                first++;
            }
            else
            {
                Sweep(diagonal[first..(last + 1)], beside[first..(last + 1)], firstRow.IsEmpty ? [] : firstRow[first..]);
            }
        }
    }

    private static double Largest(ReadOnlySpan<double> values) => Math.Abs(TensorPrimitives.MaxMagnitude(values));

    /// <summary>One step with Wilkinson's shift, as plane rotations from the bottom up.</summary>
    private static void Sweep(Span<double> d, Span<double> e, Span<double> row)
    {
        var half = (d[1] - d[0]) / (2 * e[0]);
        var bulge = d[^1] - d[0] + (e[0] / (half + Math.CopySign(Math.Sqrt((half * half) + 1), half)));
        var (sine, cosine, moved) = (1.0, 1.0, 0.0);
        for (var i = d.Length - 2; i >= 0; i--)
        {
            var (along, across) = (sine * e[i], cosine * e[i]);
            var radius = e[i + 1] = Math.Sqrt((along * along) + (bulge * bulge));
            (sine, cosine) = radius == 0 ? (0, 1) : (along / radius, bulge / radius);
            var corner = d[i + 1] - moved;
            var turned = ((d[i] - corner) * sine) + (2 * cosine * across);
            moved = sine * turned;
            (d[i + 1], bulge) = (corner + moved, (cosine * turned) - across);
            if (!row.IsEmpty)
            {
                (row[i], row[i + 1]) = ((cosine * row[i]) - (sine * row[i + 1]), (sine * row[i]) + (cosine * row[i + 1]));
            }
        }

        (d[0], e[0], e[^1]) = (d[0] - moved, bulge, 0);
    }

    /// <summary>Householder's reduction from the last row up. Each reflection is applied in the pass that prepares the next.</summary>
    private static (double[] Diagonal, double[] Beside) Tridiagonalise(double[][] a)
    {
        var n = a.Length;
        var (diagonal, beside) = (new double[n], new double[n]);
        var (v, q, nextV, nextQ) = (new double[n], new double[n], new double[n], new double[n]);
        for (var i = n - 1; i >= 0; i--)
        {
            // The pending reflection is A - v q' - q v'.
            for (var j = 0; j <= i; j++)
            {
                nextV[j] = a[i][j] - (v[i] * q[j]) - (q[i] * v[j]);
            }

            diagonal[i] = nextV[i];
            if (i == 0)
            {
                break;
            }

            beside[i - 1] = Reflect(nextV.AsSpan(0, i));
            Array.Clear(nextQ);
            for (var row = 0; row < i; row++)
            {
                UpdateAndMultiply(a[row], v, q, nextV, nextQ);
            }

            Span<double> direction = nextV.AsSpan(0, i), product = nextQ.AsSpan(0, i);
            TensorPrimitives.MultiplyAdd<double>(direction, -TensorPrimitives.Dot<double>(direction, product) / 2, product, product);
            (v, q, nextV, nextQ) = (nextV, nextQ, v, q);
        }

        return (diagonal, beside);
    }

    /// <summary>Turns x into the v for which I - v v' leaves only x's last entry, and returns what that becomes.</summary>
    private static double Reflect(Span<double> x)
    {
        // A row of nothing but rounding errors counts as zero, before its squares can underflow.
        var norm = TensorPrimitives.Norm<double>(x) is > 1e-100 and var length ? Math.CopySign(length, x[^1]) : 0;
        x[^1] += norm;
        TensorPrimitives.Multiply<double>(x, norm == 0 ? 0 : 1 / Math.Sqrt(norm * x[^1]), x);
        return -norm;
    }

    /// <summary>Subtracts v q' + q v' from one row, and adds that row's and column's share of A x to the product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateAndMultiply(double[] row, double[] v, double[] q, double[] x, double[] product)
    {
        var last = row.Length - 1;
        var count = last / Vector512<double>.Count;
        Span<Vector512<double>> Whole(double[] values) => MemoryMarshal.Cast<double, Vector512<double>>(values.AsSpan())[..count];
        Span<Vector512<double>> rows = Whole(row), vs = Whole(v), qs = Whole(q), xs = Whole(x), products = Whole(product);
        var (ownV, ownQ, ownX) = (Vector512.Create(-v[last]), Vector512.Create(-q[last]), Vector512.Create(x[last]));
        var dots = Vector512<double>.Zero;
        for (var j = 0; j < rows.Length; j++)
        {
            var updated = rows[j] = Vector512.MultiplyAddEstimate(ownV, qs[j], Vector512.MultiplyAddEstimate(ownQ, vs[j], rows[j]));
            dots = Vector512.MultiplyAddEstimate(updated, xs[j], dots);
            products[j] = Vector512.MultiplyAddEstimate(updated, ownX, products[j]);
        }

        var dot = Vector512.Sum(dots);
        for (var j = count * Vector512<double>.Count; j <= last; j++)
        {
            row[j] -= (v[last] * q[j]) + (q[last] * v[j]);
            dot += row[j] * x[j];
            product[j] += j < last ? row[j] * x[last] : 0;
        }

        product[last] += dot;
    }
}
