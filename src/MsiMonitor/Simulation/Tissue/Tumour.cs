namespace MsiMonitor.Simulation.Tissue;

/// <summary>Irregular patches, large and small, some sharply bounded and some infiltrating.</summary>
internal sealed class Tumour(Dice dice) : Anatomy(dice)
{
    private readonly Patches[] _patches = [.. Enumerable.Range(1, Compartments - 1).Select(compartment => new Patches(
        compartment,
        new SmoothField(dice, wavelength: dice.Uniform(2, 4) / compartment),
        Threshold: 0.25 * compartment,
        Border: dice.LogUniform(0.02, 0.4)))];

    public override void Draw(double u, double v, Span<double> shares)
    {
        foreach (var (compartment, field, threshold, border) in _patches)
        {
            Paint(shares, compartment, field.At(u, v) - threshold, border);
        }
    }

    private sealed record Patches(int Compartment, SmoothField Field, double Threshold, double Border);
}
