namespace MsiMonitor.Simulation.Tissue;

/// <summary>A coronal section of a rodent's brain at the level of the hippocampus.</summary>
internal sealed class Brain : Anatomy
{
    private const int Cortex = 0;
    private const int CellLayer = 1;
    private const int WhiteMatter = 2;
    private const int Hippocampus = 3;
    private const int Thalamus = 4;
    private const int Ventricle = 5;

    public Brain(Dice dice)
        : base(dice)
    {
        Signals = [1.15, 1.9, 0.5, 1.35, 0.85, 0.3];
        Distortion = 0.012;
    }

    public override double Depth(double u, double v) => Math.Max(Hemisphere(Math.Abs(u), v), Ellipse(u, v - 0.5, 0.42, 0.46));

    public override void Draw(double u, double v, Span<double> shares)
    {
        var side = Math.Abs(u);
        var depth = Hemisphere(side, v);
        Paint(shares, CellLayer, 0.012 - Math.Abs(depth - 0.08) - Math.Max(0, 0.1 * v), 0.015);

        var core = Ellipse(side - 0.24, v + 0.02, 0.5, 0.6);
        Paint(shares, WhiteMatter, Math.Min(core, 0.4 - v), Sharp);
        Paint(shares, Cortex, core - 0.06, Sharp);
        Paint(shares, Hippocampus, Ellipse(u, v - 0.72, 0.3, 0.28), Soft);
        Paint(shares, Thalamus, Ellipse(side - 0.16, v - 0.2, 0.34, 0.33), 0.02);
        Paint(shares, WhiteMatter, Ellipse(side - 0.47 + (0.6 * (v - 0.42)), v - 0.42, 0.07, 0.24), 0.012);

        // The hippocampus droops to the side, and its cell layer curls round inside it.
        var (du, dv) = (side - 0.31, v + 0.34 - (1.1 * (side - 0.22) * (side - 0.22)));
        Paint(shares, Hippocampus, Ellipse(du, dv, 0.3, 0.19), Sharp);
        Paint(shares, CellLayer, Math.Min(0.02 - Math.Abs(Ellipse(du, dv, 0.23, 0.125)), Math.Max(-dv, du - 0.02)), Sharp);
        Paint(shares, CellLayer, Ellipse(du + 0.08, dv - 0.05, 0.12, 0.028), Sharp);

        Paint(shares, Ventricle, Math.Max(Ellipse(u, v + 0.12, 0.06, 0.05), Ellipse(u, v - 0.7, 0.022, 0.16)), Sharp);
        Paint(shares, Ventricle, Ellipse(side - 0.61, v - 0.02, 0.035, 0.12), Sharp);
    }

    private static double Hemisphere(double side, double v) => Ellipse(side - 0.33 - (0.07 * v), v + 0.06, 0.65, 0.9);
}
