namespace MsiMonitor.Spectra;

/// <summary>Half the width of an m/z window, either relative or absolute.</summary>
internal readonly record struct Tolerance
{
    private readonly double _value;
    private readonly bool _isRelative;

    private Tolerance(double value, bool isRelative) => (_value, _isRelative) = (value, isRelative);

    public static Tolerance Ppm(double ppm) => new(ppm, isRelative: true);

    public static Tolerance Daltons(double daltons) => new(daltons, isRelative: false);

    /// <summary>The half-width in m/z units around <paramref name="mz"/>.</summary>
    public double At(double mz) => _isRelative ? mz * _value * 1e-6 : _value;

    public override string ToString() => FormattableString.Invariant($"{_value:0.####} {(_isRelative ? "ppm" : "Da")}");
}
