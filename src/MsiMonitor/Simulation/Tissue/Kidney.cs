namespace MsiMonitor.Simulation.Tissue;

/// <summary>Shells round a hilum, with rays through the medulla and glomeruli dotted over the cortex.</summary>
internal sealed class Kidney(Dice dice) : Anatomy(dice)
{
    private const int OuterMedulla = 1;
    private const int InnerMedulla = 2;
    private const int Ray = 3;
    private const int Pelvis = 4;
    private const int Glomerulus = 5;

    private readonly SmoothField _glomeruli = new(dice, wavelength: 0.16, waves: 16);

    public override double Depth(double u, double v) => Math.Min(Ellipse(u, v, 0.98, 0.95), -Ellipse(u, v - 1, 0.25, 0.4));

    public override void Draw(double u, double v, Span<double> shares)
    {
        var medulla = Ellipse(u, v - 0.15, 0.72, 0.7);
        Paint(shares, Glomerulus, _glomeruli.At(u, v) - 1.9, 0.15);
        Paint(shares, OuterMedulla, medulla, 0.015);
        Paint(shares, Ray, Math.Min(medulla - 0.08, 0.04 * (Math.Cos(22 * Math.Atan2(u, 0.7 - v)) - 0.4)), 0.015);
        Paint(shares, InnerMedulla, Ellipse(u, v - 0.3, 0.38, 0.42), Soft);
        Paint(shares, Pelvis, Ellipse(u, v - 0.62, 0.26, 0.2), Sharp);
    }
}
