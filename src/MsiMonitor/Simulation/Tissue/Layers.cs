namespace MsiMonitor.Simulation.Tissue;

/// <summary>Bands from edge to edge, as in skin or gut wall. Two in three follow an axis, where they mimic a fault best.</summary>
internal sealed class Layers : Anatomy
{
    private readonly List<(double Start, int Compartment, double Border)> _bands = [];
    private readonly (double Sin, double Cos) _direction;

    public Layers(Dice dice)
        : base(dice)
    {
        _direction = Math.SinCos(dice.Pick([0, Math.PI / 2, dice.Uniform(0, Math.PI)]));
        Distortion = dice.LogUniform(0.01, 0.08);
        var compartment = 0;
        for (var start = dice.Uniform(-1.2, -0.7); start < 1.4; start += dice.LogUniform(0.08, 0.6))
        {
            compartment = (compartment + 1 + dice.Below(Compartments - 1)) % Compartments;
            _bands.Add((start, compartment, dice.LogUniform(Sharp, Soft)));
        }
    }

    public override void Draw(double u, double v, Span<double> shares)
    {
        var across = (u * _direction.Sin) + (v * _direction.Cos);
        foreach (var (start, compartment, border) in _bands)
        {
            Paint(shares, compartment, across - start, border);
        }
    }
}
