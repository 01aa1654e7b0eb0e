using System.Numerics.Tensors;
using MsiMonitor.Checks.Ions;

namespace MsiMonitor.Checks.Processing;

/// <summary>
/// Recognises spectra that were each divided by some measure of their size: that measure is then the same in all of them.
/// </summary>
internal sealed class NormalisationSigns
{
    /// <summary>Values within this share of each other are the same, but for the digits that a file keeps.</summary>
    private const double Sameness = 0.002;

    /// <summary>Coarse rounding widens that, up to this. A real total varies tenfold more.</summary>
    private const double RoundedSameness = 0.02;

    /// <summary>Below this a count is so low that pixels tie by chance.</summary>
    private const double LowCount = 100;

    private readonly Norm[] _norms =
    [
        new("their root mean square", values => TensorPrimitives.Norm(values)),
        new("their root mean square", values => TensorPrimitives.Norm(values) / Math.Sqrt(values.Length)),
        new("their mean", values => TensorPrimitives.Sum(values) / values.Length),
        new("their median", values => Robust.QuantileInPlace([.. values], 0.5)),
        new("their median", values => values.ToArray().Where(value => value > 0).Median()),
        new("their base peak", values => TensorPrimitives.Max(values) is var max && IsRound(max) ? max : double.NaN),
    ];

    private readonly Constancy _sum = new();
    private readonly List<Constancy> _ions = [];
    private int _openIons;

    /// <summary>Such as "their total ion current"; null for a run that was not normalised.</summary>
    public string? By(IReadOnlyList<TrackedIon> ions)
    {
        var norm = _norms.Where(each => each.Constancy.Holds).MaxBy(each => each.Constancy.Share);
        return _sum.Holds || _sum.IsCeiling ? "their total ion current"
            : _ions.FindAll(ion => ion.Holds) is [var only] && _ions.Count > 1 && !(norm?.Constancy.Share >= only.Share - 0.01)
                ? $"the ion at m/z {ions[_ions.IndexOf(only)].Mz:0.0###}"
                : norm?.Name;
    }

    /// <summary>Takes a spectrum as it is stored, and its tracked ions.</summary>
    /// <param name="totals">Of the stored values.</param>
    public void Observe(ReadOnlySpan<double> intensity, PeakTotals totals, ReadOnlySpan<float> ions)
    {
        var areCounts = totals.Min % 1 == 0 && totals.Max % 1 == 0 && totals.Sum % 1 == 0;

        // A profile that is mostly a constant offset has a constant sum without anybody's doing.
        var isOffset = totals.Count >= LowCount && totals.Min > totals.Sum / totals.Count / 2;
        if (totals.Count == 0 || isOffset || (areCounts && totals.Sum < LowCount))
        {
            return;
        }

        _sum.Add(totals.Sum, SamenessOfSum(totals));
        foreach (var norm in _norms)
        {
            if (norm.Constancy.IsOpen)
            {
                // Where most peaks are single counts, the median is one count.
                var value = norm.Of(intensity);
                var isCount = (areCounts && value < LowCount)
                    || (totals.Count >= LowCount && value <= 2 * totals.Min && value >= totals.Min);
                norm.Constancy.Add(isCount ? double.NaN : value, Sameness);
            }
        }

        for (; _ions.Count < ions.Length; _openIons++)
        {
            _ions.Add(new Constancy());
        }

        for (var ion = 0; ion < ions.Length && _openIons > 0; ion++)
        {
            // A pixel that lacks the ion cannot be divided by it.
            if (_ions[ion].IsOpen && ions[ion] > 0)
            {
                var isCeiling = ions[ion] >= (1 - Sameness) * totals.Max && !IsRound(ions[ion]);
                _ions[ion].Add(isCeiling || (areCounts && ions[ion] < LowCount) ? double.NaN : ions[ion], Sameness);
                _openIons -= _ions[ion].IsOpen ? 0 : 1;
            }
        }
    }

    /// <summary>A detector's ceiling makes the highest peaks equal too, but not to a number that people scale to.</summary>
    private static bool IsRound(double value) => Math.Log10(value) % 1 == 0 || value is 255 or 999;

    /// <summary>Five standard deviations of what rounding to the values' last digit does to their sum.</summary>
    private static double SamenessOfSum(PeakTotals totals)
    {
        foreach (var digit in (ReadOnlySpan<double>)[1, 0.1, 0.01, 0.001])
        {
            if (Math.Abs(Math.IEEERemainder(totals.Min, digit)) + Math.Abs(Math.IEEERemainder(totals.Max, digit)) < digit / 1e3)
            {
                return Math.Clamp(5 * digit * Math.Sqrt(totals.Count / 12.0) / totals.Sum, Sameness, RoundedSameness);
            }
        }

        return Sameness;
    }

    private sealed record Norm(string Name, Func<ReadOnlySpan<double>, double> Of)
    {
        public Constancy Constancy { get; } = new();
    }
}
