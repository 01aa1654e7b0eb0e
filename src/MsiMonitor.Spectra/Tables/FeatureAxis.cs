namespace MsiMonitor.Spectra.Tables;

/// <summary>A table's features in ascending m/z. Equal masses stay apart, in the file's order.</summary>
internal sealed class FeatureAxis
{
    private readonly double[] _mz;

    public FeatureAxis(IReadOnlyList<double> features)
    {
        Order = [.. Enumerable.Range(0, features.Count).OrderBy(index => features[index])];
        _mz = Array.ConvertAll(Order, index => features[index]);
    }

    /// <summary>For each point of a spectrum, the feature's place in the file.</summary>
    public int[] Order { get; }

    /// <summary>Sets all of <paramref name="spectrum"/> but its intensities.</summary>
    public void Prepare(Spectrum spectrum, Pixel pixel)
    {
        spectrum.Reset(_mz.Length);
        (spectrum.Pixel, spectrum.Kind, spectrum.IsProfile) = (pixel, default, false);
        _mz.CopyTo(spectrum.Mz);
    }
}
