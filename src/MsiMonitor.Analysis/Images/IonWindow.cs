using System.Numerics.Tensors;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Images;

/// <summary>The part of each spectrum that makes up one ion's image, and the intensities found there so far.</summary>
internal sealed class IonWindow
{
    private readonly Tolerance _tolerance;
    private readonly double? _nearestColumn;
    private readonly List<double> _intensities = [];
    private bool _hasMatched;

    /// <param name="columns">A peak table's features, or null for spectra with masses of their own.</param>
    public IonWindow(double mz, Tolerance tolerance, IReadOnlyList<double>? columns) =>
        (Mz, _tolerance, _nearestColumn) = (mz, tolerance, columns?.MinBy(column => Math.Abs(column - mz)));

    public double Mz { get; }

    /// <summary>The m/z of the peak table's column that stands for the ion. Null if there is none, or no table.</summary>
    public double? Column => _nearestColumn is { } column && Math.Abs(column - Mz) <= Reach ? column : null;

    /// <summary>One for each spectrum added, 0 where the ion was absent.</summary>
    public IReadOnlyList<double> Intensities => _intensities;

    /// <summary>A sentence if no spectrum had a point in the window, and otherwise null.</summary>
    public string? Mismatch => _hasMatched ? null
        : _nearestColumn is { } nearest ? $"No column lies within {_tolerance} of m/z {Mz}; the nearest is {nearest}."
        : $"No spectrum has a point within {_tolerance} of m/z {Mz}.";

    // The bounds are included, though 500.2 - 500 is not quite 0.2 in binary.
    private double Reach => _tolerance.At(Mz) + (Mz * 1e-12);

    /// <summary>A table's features are already picked, so its one column is taken. Otherwise all the window's points are summed.</summary>
    public void Add(Spectrum spectrum)
    {
        var start = CountBelow(spectrum.Mz, Column ?? Mz - Reach);
        var end = Column is null ? CountBelow(spectrum.Mz, Mz + Reach) : start + 1;
        _hasMatched |= end > start;
        _intensities.Add(TensorPrimitives.Sum<double>(spectrum.Intensity[start..end]));
    }

    private static int CountBelow(ReadOnlySpan<double> ascending, double mz)
    {
        var found = ascending.BinarySearch(mz);
        return found < 0 ? ~found : ascending[..found].LastIndexOfAnyExcept(mz) + 1;
    }
}
