using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Faults;

/// <summary>
/// Changes how many ions arrive. The detector stays as it was: centroids that sink below its threshold vanish, and a profile
/// keeps its electronic noise.
/// </summary>
/// <param name="gain">The factor on a pixel's ions.</param>
/// <param name="matrixGain">The factor on the matrix's ions, where it differs.</param>
internal sealed class GainFault(FaultContext context, Func<Moment, double> gain, Func<Moment, double>? matrixGain = null) : Fault
{
    private const double OffsetInSigmas = 3;

    public override void Spoil(Spectrum spectrum, Moment moment)
    {
        var run = context.Run;
        var (onSample, onMatrix) = (gain(moment), matrixGain?.Invoke(moment));
        var intensity = spectrum.Intensity;
        for (var i = 0; i < intensity.Length; i++)
        {
            var factor = onMatrix is { } other && run.MatrixPeaks!.Contains(spectrum.Mz[i]) ? other : onSample;
            intensity[i] *= factor;
            if (factor < 1 && spectrum.IsProfile)
            {
                var restored = (OffsetInSigmas * (1 - factor)) + (Math.Sqrt(1 - (factor * factor)) * context.Dice.Normal());
                intensity[i] = Math.Max(0, intensity[i] + (run.Floor * restored));
            }
            else if (factor < 1 && intensity[i] < run.Floor)
            {
                intensity[i] = 0;
            }
        }

        // A peak table keeps its columns.
        if (!spectrum.IsProfile && run.Header.Features is null)
        {
            RemoveZeros(spectrum);
        }
    }

    private static void RemoveZeros(Spectrum spectrum)
    {
        var kept = 0;
        for (var i = 0; i < spectrum.Count; i++)
        {
            (spectrum.Mz[kept], spectrum.Intensity[kept]) = (spectrum.Mz[i], spectrum.Intensity[i]);
            if (!spectrum.Width.IsEmpty)
            {
                spectrum.Width[kept] = spectrum.Width[i];
            }

            kept += spectrum.Intensity[i] == 0 ? 0 : 1;
        }

        spectrum.Truncate(kept);
    }
}
