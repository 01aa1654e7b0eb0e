namespace MsiMonitor.Spectra;

/// <summary>
/// One pixel's spectrum, as a buffer that a reader fills again for each pixel, so that reading allocates nothing.
/// A readable spectrum has finite values and ascending m/z (repeats allowed). It may be empty, and may hold zeros and negatives.
/// </summary>
internal sealed class Spectrum
{
    private double[] _mz = [];
    private double[] _intensity = [];
    private double[] _width = [];
    private bool _hasWidths;

    public Pixel Pixel { get; set; }

    /// <summary>The number of the acquisition region that the pixel belongs to, if the file has regions.</summary>
    public int? Region { get; set; }

    /// <summary>When the pixel was acquired, in seconds from the start of the run, if the file says.</summary>
    public double? Seconds { get; set; }

    /// <summary>Where the file says nothing, MS1 in the header's polarity. That of a damaged spectrum may be wrong.</summary>
    public ScanKind Kind { get; set; }

    /// <summary>True for a sampled curve, false for picked peaks.</summary>
    public bool IsProfile { get; set; }

    /// <summary>Why the spectrum could not be read, or null. A damaged spectrum has no points and its position may be unknown.</summary>
    public string? Damage { get; private set; }

    public int Count { get; private set; }

    public Span<double> Mz => _mz.AsSpan(0, Count);

    public Span<double> Intensity => _intensity.AsSpan(0, Count);

    /// <summary>
    /// Each peak's full width at half maximum in m/z units, NaN where it is unknown. Empty if there are no widths at all.
    /// </summary>
    public Span<double> Width => _width.AsSpan(0, _hasWidths ? Count : 0);

    /// <summary>Makes room for <paramref name="count"/> points, whose values the caller then writes.</summary>
    public void Reset(int count, bool withWidths = false)
    {
        Reserve(ref _mz, count);
        Reserve(ref _intensity, count);
        Reserve(ref _width, withWidths ? count : 0);
        (Count, _hasWidths, Damage) = (count, withWidths, null);
    }

    /// <summary>Keeps the first <paramref name="count"/> points.</summary>
    public void Truncate(int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Count);
        Count = count;
    }

    /// <param name="cause">A lower-case phrase, the same for all spectra damaged in one way, so that they can be counted together.</param>
    public void MarkDamaged(string cause) => (Count, Damage) = (0, cause);

    public void CopyTo(Spectrum other)
    {
        other.Reset(Count, _hasWidths);
        (other.Pixel, other.IsProfile, other.Damage, other.Region, other.Seconds) = (Pixel, IsProfile, Damage, Region, Seconds);
        other.Kind = Kind;
        Mz.CopyTo(other.Mz);
        Intensity.CopyTo(other.Intensity);
        Width.CopyTo(other.Width);
    }

    private static void Reserve(ref double[] buffer, int count)
    {
        if (buffer.Length < count)
        {
            buffer = new double[Math.Max(count, buffer.Length + (buffer.Length / 2))];
        }
    }
}
