namespace MsiMonitor.Simulation.Tissue;

/// <summary>How bright the slide is beside the tissue, and of what. docs/simulation.md gives the measurements behind the ranges.</summary>
internal sealed class Background
{
    private const double Evenness = 0.7;
    private const double PatchLogSd = 0.8;
    private const double SparseNoiseLogSd = 0.5;

    // A halo of this share of the tissue's signal makes an empty pixel e times as rare.
    private const double FillingHalo = 0.04;

    private readonly BackgroundKind _kind;
    private readonly Dice _dice;
    private readonly double _level;
    private readonly (double Height, double Pixels) _halo;
    private readonly SmoothField _patches;
    private readonly double _emptyShare;

    public Background(Scenario scenario)
    {
        (_kind, _dice) = (scenario.Background, new Dice(scenario.Seed, stream: 7));
        (_level, _halo) = _kind switch
        {
            BackgroundKind.Dim => (_dice.LogUniform(0.1, 0.45), (_dice.Uniform(0.2, 0.45), _dice.Uniform(2, 5))),
            BackgroundKind.Sparse => (_dice.LogUniform(0.015, 0.05), (_dice.Uniform(0.15, 0.3), _dice.Uniform(2, 6))),
            BackgroundKind.Bright => (_dice.LogUniform(1.5, 3), (_dice.Uniform(0.5, 0.8), _dice.Uniform(3, 12))),
            BackgroundKind.Foreign => (_dice.LogUniform(0.5, 1.5), (0.0, 1.0)),
            _ => (1.0, (0.0, 1.0)),
        };
        _patches = new SmoothField(_dice, 0.4 * Math.Sqrt(scenario.Width * scenario.Height), waves: 16);
        _emptyShare = _dice.Uniform(0.3, 0.85);
    }

    /// <summary>Gives the molecules their amounts off the tissue, which add up to the tissue's; <see cref="Mix"/> sets the level.</summary>
    /// <param name="meanShares">The compartments' shares of all the tissue.</param>
    public Molecule[] Compose(Molecule[] molecules, IReadOnlyList<double> meanShares, double lowestMz)
    {
        if (_kind is BackgroundKind.Matrix or BackgroundKind.Empty)
        {
            return molecules;
        }

        double[] onTissue = [.. molecules.Select(m => m.Mz < lowestMz ? 0 : m.OnTissue.Zip(meanShares, (a, share) => a * share).Sum())];
        double[] analytes = [.. onTissue.Where((amount, i) => amount > 0 && molecules[i].OnBackground == 0).Order()];
        double[] weights = [.. molecules.Zip(onTissue, (molecule, amount) => _kind switch
        {
            _ when amount == 0 => 0,
            BackgroundKind.Dim or BackgroundKind.Sparse => amount * _dice.LogNormal(0.2),
            _ when molecule.OnBackground > 0 => molecule.OnBackground,
            BackgroundKind.Bright => amount * _dice.LogNormal(0.5),
            _ => analytes.Average() * (amount < analytes[analytes.Length / 2] ? 2 : 0.05) * _dice.LogNormal(0.7),
        })];
        var scale = onTissue.Sum() / weights.Sum();
        return [.. molecules.Zip(weights, (molecule, weight) => molecule with { OnBackground = scale * weight, Evenness = Evenness })];
    }

    /// <summary>The factor on all of a pixel's ions, and the share of them that has the tissue's composition.</summary>
    public (double Brightness, double FromTissue) Mix(Site site)
    {
        var halo = _halo.Height * Math.Exp(Math.Min(site.Depth, 0) / _halo.Pixels);
        var level = _kind switch
        {
            BackgroundKind.Sparse when !site.IsTissue => SparseLevel(site, halo),
            BackgroundKind.Empty => 0,
            _ => double.Lerp(_level, 1, halo),
        };
        if (level == 0 && !site.IsTissue)
        {
            return (0, 0);
        }

        var brightness = level + (site.Coverage * (site.Yield - level));
        return (brightness, site.Coverage * site.Yield / brightness);
    }

    private double SparseLevel(Site site, double halo)
    {
        var patch = Math.Exp(PatchLogSd * _patches.At(site.Pixel.X, site.Pixel.Y));
        var isEmpty = _dice.Chance(Math.Pow(_emptyShare, patch) * Math.Exp(-halo / FillingHalo));
        return isEmpty ? 0 : double.Lerp(_level * patch, 1, halo) * _dice.LogNormal(SparseNoiseLogSd);
    }
}
