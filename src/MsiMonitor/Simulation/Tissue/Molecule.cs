namespace MsiMonitor.Simulation.Tissue;

/// <summary>Something that flies, and where it lies. Amounts are mean ion counts per pixel.</summary>
/// <param name="OnTissue">Its amount in each compartment.</param>
/// <param name="OnMatrix">Its amount on bare matrix.</param>
/// <param name="Pattern">Its smooth variation within compartments, as log-scale weights of some of the run's fields.</param>
internal sealed record Molecule(double Mz, double[] OnTissue, double OnMatrix, (int Field, double Weight)[] Pattern)
{
    public double AmountAt(Site site, ReadOnlySpan<double> fields, double logNoise)
    {
        var onTissue = 0.0;
        for (var compartment = 0; compartment < OnTissue.Length; compartment++)
        {
            onTissue += OnTissue[compartment] * site.Shares[compartment];
        }

        var logFactor = logNoise;
        foreach (var (field, weight) in Pattern)
        {
            logFactor += weight * fields[field];
        }

        return double.Lerp(OnMatrix, onTissue, site.Coverage) * Math.Exp(logFactor);
    }
}
