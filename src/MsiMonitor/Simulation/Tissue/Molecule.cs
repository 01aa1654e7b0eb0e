namespace MsiMonitor.Simulation.Tissue;

/// <summary>Something that flies, and where it lies. Amounts are mean ion counts per pixel.</summary>
/// <param name="OnTissue">Its amount in each compartment.</param>
/// <param name="OnBackground">Its amount where no tissue lies.</param>
/// <param name="Pattern">Its smooth variation within compartments, as log-scale weights of some of the run's fields.</param>
internal sealed record Molecule(double Mz, double[] OnTissue, double OnBackground, (int Field, double Weight)[] Pattern)
{
    /// <summary>The share of the pattern that is lost off the tissue.</summary>
    public double Evenness { get; init; }

    public double AmountAt(Site site, double fromTissue, ReadOnlySpan<double> fields, double logNoise)
    {
        var onTissue = 0.0;
        for (var compartment = 0; compartment < OnTissue.Length; compartment++)
        {
            onTissue += OnTissue[compartment] * site.Shares[compartment];
        }

        var (logFactor, patterned) = (logNoise, 1 - (Evenness * (1 - fromTissue)));
        foreach (var (field, weight) in Pattern)
        {
            logFactor += patterned * weight * fields[field];
        }

        return double.Lerp(OnBackground, onTissue, fromTissue) * Math.Exp(logFactor);
    }
}
