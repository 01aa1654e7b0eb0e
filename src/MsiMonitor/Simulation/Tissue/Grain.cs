namespace MsiMonitor.Simulation.Tissue;

/// <summary>A cereal grain cut lengthwise: a dim endosperm, and a husk and an embryo that are up to hundreds of times as bright.</summary>
internal sealed class Grain : Anatomy
{
    private const int Aleurone = 1;
    private const int Endosperm = 2;
    private const int Crease = 3;
    private const int Scutellum = 4;
    private const int Embryo = 5;

    public Grain(Dice dice)
        : base(dice) => Signals = [0.3, 2, 0.1, 12, 4, 20];

    public override double Depth(double u, double v) => Ellipse(u, v, 0.98, 0.9);

    public override void Draw(double u, double v, Span<double> shares)
    {
        var depth = Depth(u, v);
        Paint(shares, Aleurone, depth - 0.08, Sharp);
        Paint(shares, Endosperm, depth - 0.2, 0.02);
        Paint(shares, Crease, Ellipse(u - 0.15, v - 0.5, 0.55, 0.14), 0.02);
        Paint(shares, Scutellum, Ellipse(u + 0.7, v, 0.4, 0.55), 0.02);
        Paint(shares, Embryo, Ellipse(u + 0.72, v, 0.2, 0.3), Sharp);
    }
}
