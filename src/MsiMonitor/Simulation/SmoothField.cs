namespace MsiMonitor.Simulation;

/// <summary>A smooth random surface of mean 0 and variance 1 with no preferred direction: a sum of plane waves.</summary>
/// <param name="wavelength">The typical wavelength, in the units of the coordinates.</param>
internal sealed class SmoothField(Dice dice, double wavelength, int waves = 8)
{
    private readonly (double Kx, double Ky, double Phase)[] _waves = [.. Enumerable.Range(0, waves).Select(i =>
    {
        var (sin, cos) = Math.SinCos(Math.PI * (i + dice.Uniform()) / waves);
        var k = Math.Tau / (wavelength * dice.LogUniform(0.5, 2));
        return (k * cos, k * sin, dice.Uniform(0, Math.Tau));
    })];

    public double At(double x, double y)
    {
        var sum = 0.0;
        foreach (var (kx, ky, phase) in _waves)
        {
            sum += Math.Cos((kx * x) + (ky * y) + phase);
        }

        return sum * Math.Sqrt(2.0 / _waves.Length);
    }
}
