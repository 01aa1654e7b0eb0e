namespace MsiMonitor.Simulation;

/// <summary>
/// Seeded random numbers (SplitMix64). A profile run draws tens of millions of normal deviates, and neighbouring seeds must give
/// unrelated runs; a seeded <see cref="Random"/> is slow at the first and poor at the second.
/// </summary>
/// <param name="stream">Tells apart the users of one seed, so that a change in one leaves the others' numbers as they were.</param>
internal sealed class Dice(int seed, int stream)
{
    // Evenly spaced quantiles, which reach 4.3 standard deviations.
    private static readonly float[] NormalQuantiles =
        [.. Enumerable.Range(0, 1 << 16).Select(i => (float)MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (i + 0.5) / (1 << 16)))];

    private ulong _state = Scramble(((ulong)(uint)seed << 32) | (uint)stream);

    /// <summary>From 0 up to, but not including, 1.</summary>
    public double Uniform() => (Next() >> 11) * (1.0 / (1UL << 53));

    public double Uniform(double min, double max) => min + ((max - min) * Uniform());

    public double LogUniform(double min, double max) => min * Math.Pow(max / min, Uniform());

    public int Below(int count) => (int)(Uniform() * count);

    public bool Chance(double probability) => Uniform() < probability;

    public T Pick<T>(IReadOnlyList<T> choices) => choices[Below(choices.Count)];

    public double Normal() => NormalQuantiles[Next() >> 48];

    /// <summary>A factor whose median is 1.</summary>
    public double LogNormal(double logSd) => Math.Exp(logSd * Normal());

    /// <summary>Exact below a mean of 20, and by the normal approximation above.</summary>
    public double Poisson(double mean)
    {
        if (mean >= 20)
        {
            return Math.Round(mean + (Math.Sqrt(mean) * Normal()));
        }

        var count = 0;
        var probability = Math.Exp(-mean);
        for (var rest = Uniform() - probability; rest > 0 && probability > 0; rest -= probability)
        {
            probability *= mean / ++count;
        }

        return count;
    }

    private ulong Next() => Scramble(_state += 0x9E3779B97F4A7C15);

    private static ulong Scramble(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
