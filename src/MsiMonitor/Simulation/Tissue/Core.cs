namespace MsiMonitor.Simulation.Tissue;

/// <summary>One spot of a tissue microarray: a disc punched from anywhere in a donor's block.</summary>
internal sealed class Core(Anatomy donor, Dice dice) : Anatomy(dice)
{
    private const double Radius = 0.3;

    private readonly (double U, double V) _centre = (dice.Uniform(-0.6, 0.6), dice.Uniform(-0.6, 0.6));

    public override double Depth(double u, double v) => Ellipse(u, v, 0.95, 0.95);

    public override void Draw(double u, double v, Span<double> shares) =>
        donor.Draw(_centre.U + (Radius * u), _centre.V + (Radius * v), shares);
}
