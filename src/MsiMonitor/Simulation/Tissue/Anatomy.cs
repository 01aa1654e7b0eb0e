namespace MsiMonitor.Simulation.Tissue;

/// <summary>An organ's cross-section, drawn in a frame from -1 to 1 with v pointing down.</summary>
internal abstract class Anatomy
{
    public const int Compartments = 6;

    protected const double Sharp = 0.006;
    protected const double Soft = 0.05;

    private readonly SmoothField _edge;

    protected Anatomy(Dice dice)
    {
        _edge = new SmoothField(dice, wavelength: 2.5);
        var contrast = dice.LogUniform(2, 8);
        var ranks = Enumerable.Range(0, Compartments).OrderBy(_ => dice.Uniform());
        Signals = [.. ranks.Select(rank => Math.Pow(contrast, (rank / (Compartments - 1.0)) - 0.5))];
    }

    /// <summary>Each compartment's total signal, relative to typical tissue.</summary>
    public IReadOnlyList<double> Signals { get; protected init; }

    /// <summary>How far mounting distorts the drawing, in the frame's units.</summary>
    public double Distortion { get; protected init; } = 0.03;

    public static Anatomy Of(TissueKind kind, Dice dice) => kind switch
    {
        TissueKind.Brain => new Brain(dice),
        TissueKind.Kidney => new Kidney(dice),
        TissueKind.Layered => new Layers(dice),
        TissueKind.Grain => new Grain(dice),
        _ => new Tumour(dice),
    };

    /// <summary>Roughly the distance to the section's edge, positive inside. Unless overridden, the section is an irregular blob.</summary>
    public virtual double Depth(double u, double v)
    {
        var (sin, cos) = Math.SinCos(Math.Atan2(v, u));
        return 0.84 + (0.16 * Math.Tanh(_edge.At(cos, sin))) - double.Hypot(u, v);
    }

    /// <summary>Paints the compartments over <paramref name="shares"/>, which comes filled with compartment 0.</summary>
    public abstract void Draw(double u, double v, Span<double> shares);

    /// <summary>Roughly the distance to an ellipse's edge from a point given relative to its centre, positive inside.</summary>
    protected static double Ellipse(double du, double dv, double radiusU, double radiusV) =>
        (1 - double.Hypot(du / radiusU, dv / radiusV)) * Math.Min(radiusU, radiusV);

    /// <summary>Lays a compartment over the others where <paramref name="depth"/> is positive, with a border of that width.</summary>
    protected static void Paint(Span<double> shares, int compartment, double depth, double border)
    {
        var opacity = 1 / (1 + Math.Exp(-depth / border));
        foreach (ref var share in shares)
        {
            share *= 1 - opacity;
        }

        shares[compartment] += opacity;
    }
}
