namespace MsiMonitor.Checks.Processing;

/// <summary>Whether a measure is the same from spectrum to spectrum.</summary>
internal sealed class Constancy
{
    private const int MinValues = 32;
    private const int MinMisses = 8;

    /// <summary>The shares of the values that must equal the one before, or the highest of all.</summary>
    private const double SameShare = 0.9, CeilingShare = 0.3;

    private double _last = double.NaN;
    private double _highest;
    private int _values;
    private int _asLast;
    private int _asHighest;

    /// <summary>False once it is plain that the measure varies, so that it need not be computed any more.</summary>
    public bool IsOpen => _values - _asLast < Math.Max(MinMisses, (1 - SameShare) * _values);

    /// <summary>Of the values that equal the one before.</summary>
    public double Share => (double)_asLast / _values;

    public bool Holds => _values >= MinValues && Share >= SameShare;

    /// <summary>Whether many values share the highest, as when a constant sum was lowered in the other pixels by clipping.</summary>
    public bool IsCeiling => _values >= MinValues && _asHighest >= CeilingShare * _values;

    /// <param name="tolerance">As a share of the value.</param>
    public void Add(double value, double tolerance)
    {
        _asLast += Math.Abs((value / _last) - 1) <= tolerance ? 1 : 0;
        _asHighest = value > _highest * (1 + tolerance) ? 0 : _asHighest + (value >= _highest * (1 - (tolerance / 10)) ? 1 : 0);
        (_values, _last, _highest) = (_values + 1, value, double.MaxNumber(value, _highest));
    }
}
