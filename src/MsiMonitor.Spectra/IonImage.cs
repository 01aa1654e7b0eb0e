namespace MsiMonitor.Spectra;

/// <summary>A grid of intensities, row by row. NaN marks a pixel that was not measured, which is not the same as zero.</summary>
internal sealed class IonImage
{
    /// <summary>An image in which nothing has been measured yet.</summary>
    public IonImage(int width, int height)
        : this(width, height, new double[checked(width * height)]) => Array.Fill(Values, double.NaN);

    public IonImage(int width, int height, double[] values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, width * height);
        (Width, Height, Values) = (width, height, values);
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The run's position of column 0, row 0.</summary>
    public Pixel Origin { get; init; }

    public double[] Values { get; }

    public ref double this[int column, int row] => ref Values[(row * Width) + column];

    public Span<double> Row(int row) => Values.AsSpan(row * Width, Width);
}
