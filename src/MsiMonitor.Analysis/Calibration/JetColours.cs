namespace MsiMonitor.Analysis.Calibration;

/// <summary>The 256 colours of MATLAB's jet map, in which the paper's raters saw the images. Input and output run from 0 to 1.</summary>
internal static class JetColours
{
    public static double Red(double value) => Channel(value, peak: 3);

    public static double Green(double value) => Channel(value, peak: 2);

    public static double Blue(double value) => Channel(value, peak: 1);

    /// <summary>Equation 6 of Palmer et al. 2015.</summary>
    public static double Luminance(double value) => (0.2126 * Red(value)) + (0.7152 * Green(value)) + (0.0722 * Blue(value));

    // Each channel is a trapezium centred on a quarter of the map.
    private static double Channel(double value, int peak)
    {
        var colour = Math.Min(Math.Floor(value * 256) + 1, 256);
        return Math.Clamp(1.5 - Math.Abs((colour / 64) - peak), 0, 1);
    }
}
