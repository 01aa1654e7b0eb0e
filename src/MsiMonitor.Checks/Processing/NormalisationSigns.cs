using System.Numerics.Tensors;
using MsiMonitor.Checks.Ions;

namespace MsiMonitor.Checks.Processing;

/// <summary>Recognises spectra that were each divided by some measure of their size: that measure is then the same in all of them.</summary>
internal sealed class NormalisationSigns
{
    /// <summary>Values within this share of each other are the same, but for the digits that a table keeps.</summary>
    private const double Sameness = 0.002;

    private const int MinSpectra = 32;

    /// <summary>A measure is no longer computed once it has differed this often, and in this share of the spectra.</summary>
    private const int MinMisses = 8;
    private const double MissShare = 0.1;

    private readonly Norm[] _norms =
    [
        new("their total ion current", values => TensorPrimitives.Sum(values)),
        new("their root mean square", values => TensorPrimitives.Norm(values)),
        new("their root mean square", values => TensorPrimitives.Norm(values) / Math.Sqrt(values.Length)),
        new("their mean", values => TensorPrimitives.Sum(values) / values.Length),
        new("their median", values => Robust.QuantileInPlace([.. values], 0.5)),
        new("their median", values => values.ToArray().Where(value => value > 0).Median()),

        // A detector's ceiling makes the maxima equal too, but not round.
        new("their base peak", values => TensorPrimitives.Max(values) is var max && Math.Log10(max) % 1 == 0 ? max : double.NaN),
    ];

    private readonly List<Constancy> _ions = [];
    private int _openIons;

    /// <summary>Such as "their total ion current"; null for a run that was not normalised.</summary>
    public string? By(IReadOnlyList<TrackedIon> ions) => Array.Find(_norms, norm => norm.Constancy.Holds)?.Name
        ?? (_ions.FindAll(ion => ion.Holds) is [var only] && _ions.Count > 1 ? $"the ion at m/z {ions[_ions.IndexOf(only)].Mz:0.0###}" : null);

    /// <summary>Takes a spectrum as it is stored, and its tracked ions.</summary>
    /// <param name="totals">Of the stored values.</param>
    public void Observe(ReadOnlySpan<double> intensity, PeakTotals totals, ReadOnlySpan<float> ions)
    {
        // Low counts are equal by chance: most are 1, and so is their median.
        if (totals.Count == 0 || (totals.Min == 1 && totals.Max is > 1 and < 100 && totals.Sum % 1 == 0))
        {
            return;
        }

        foreach (var norm in _norms)
        {
            if (norm.Constancy.IsOpen)
            {
                norm.Constancy.Add(norm.Of(intensity));
            }
        }

        for (; _ions.Count < ions.Length; _openIons++)
        {
            _ions.Add(new Constancy());
        }

        for (var ion = 0; ion < ions.Length && _openIons > 0; ion++)
        {
            if (_ions[ion].IsOpen)
            {
                // A base peak that never changes has hit the detector's ceiling.
                _ions[ion].Add(ions[ion] < (1 - Sameness) * totals.Max ? ions[ion] : double.NaN);
                _openIons -= _ions[ion].IsOpen ? 0 : 1;
            }
        }
    }

    private sealed record Norm(string Name, Func<ReadOnlySpan<double>, double> Of)
    {
        public Constancy Constancy { get; } = new();
    }

    private sealed class Constancy
    {
        private double _last = double.NaN;
        private int _values;
        private int _misses;

        public bool IsOpen => _misses < Math.Max(MinMisses, MissShare * _values);

        public bool Holds => IsOpen && _values >= MinSpectra;

        public void Add(double value) =>
            (_values, _misses, _last) = (_values + 1, _misses + (Math.Abs((value / _last) - 1) <= Sameness ? 0 : 1), value);
    }
}
