using System.Numerics.Tensors;

namespace MsiMonitor.Spectra.Imzml;

/// <summary>
/// Tells sampled curves from picked peaks. The file's term stands unless the data plainly contradict it, which happens both ways:
/// Cardinal keeps "profile" after picking, and pyimzML writes "centroid" unless told otherwise.
/// </summary>
internal sealed class ProfileJudge(NoteTally notes)
{
    private const int Stretches = 16;
    private const int MinPointsToOverrule = 64;

    /// <summary>Neighbours correlate by 0.7 on a Gaussian of two samples' width, and by about 0 in a list of peaks.</summary>
    private const double CurveCorrelation = 0.6;
    private const double CombCorrelation = 0.25;

    private bool _hasShownCurves;
    private bool _hasShownCombs;

    public bool IsProfile(Spectrum spectrum, bool? declared)
    {
        ReadOnlySpan<double> mz = spectrum.Mz;
        ReadOnlySpan<double> intensity = spectrum.Intensity;
        if (mz.IsEmpty || !spectrum.Width.IsEmpty)
        {
            return spectrum.Width.IsEmpty && (declared == true || _hasShownCurves);
        }

        // Noise alone is not smooth, so once a file has shown curves, a regular axis is enough.
        var isProfile = declared == false && !_hasShownCurves
            ? mz.Length >= MinPointsToOverrule && NeighbourCorrelation(intensity) > CurveCorrelation && IsSampled(mz, intensity)
            : IsSampled(mz, intensity) && !IsCombOfPeaks(intensity);
        _hasShownCurves |= isProfile && declared == false;
        if (declared == !isProfile)
        {
            notes.Count(isProfile
                ? "the file says centroid but the points form a curve, so they are taken as a profile"
                : "the file says profile but the points are separate peaks, so they are taken as centroids");
        }

        return isProfile;
    }

    /// <summary>NaN for a constant.</summary>
    private static double NeighbourCorrelation(ReadOnlySpan<double> values)
    {
        var offset = Math.Pow(TensorPrimitives.Sum(values), 2) / values.Length;
        return (TensorPrimitives.Dot(values[1..], values[..^1]) - offset) / (TensorPrimitives.SumOfSquares(values) - offset);
    }

    /// <summary>Looks at the axis around high points only, since a profile with its zeros stripped is regular nowhere else.</summary>
    private static bool IsSampled(ReadOnlySpan<double> mz, ReadOnlySpan<double> intensity)
    {
        var stretches = Math.Clamp(mz.Length / 8, 1, Stretches);
        var (regular, top) = (0, 0);
        for (var i = 0L; i < stretches; i++)
        {
            var (start, end) = ((int)(i * mz.Length / stretches), (int)((i + 1) * mz.Length / stretches));
            var apex = start + TensorPrimitives.IndexOfMax(intensity[start..end]);
            regular += IsEvenlySpaced(mz, apex, 3) ? 1 : 0;
            top = intensity[apex] > intensity[top] ? apex : top;
        }

        // A thresholded profile can be mostly lone noise points, and then only its strongest peak shows what it is.
        return regular >= 0.4 * stretches || (top > 0 && top < mz.Length - 1 && IsEvenlySpaced(mz, top, 5)
            && Math.Min(intensity[top - 1], intensity[top + 1]) > 0.4 * intensity[top]);
    }

    /// <summary>Whether <paramref name="steps"/> steps in a row, touching <paramref name="index"/>, are short and about equal.</summary>
    private static bool IsEvenlySpaced(ReadOnlySpan<double> mz, int index, int steps)
    {
        // Fine steps are blurred by 32-bit m/z. Coarse ones need more proof, since isotope peaks are evenly spaced too.
        return Holds(mz, steps, 0.2, 1.35) || Holds(mz, 10, Math.Max(0.6, mz[index] / 200), 1.03);

        bool Holds(ReadOnlySpan<double> axis, int count, double maxStep, double maxRatio)
        {
            for (var start = Math.Max(0, index - count); start <= index && start + count < axis.Length; start++)
            {
                var (least, most) = (double.MaxValue, 0.0);
                for (var i = start; i < start + count; i++)
                {
                    (least, most) = (Math.Min(least, axis[i + 1] - axis[i]), Math.Max(most, axis[i + 1] - axis[i]));
                }

                if (most > 0 && most <= maxStep && most <= maxRatio * least)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>
    /// Peaks picked onto a regular axis: unrelated neighbours among many zeros, and a base peak too tall to be a stray count.
    /// </summary>
    private bool IsCombOfPeaks(ReadOnlySpan<double> intensity)
    {
        var zeros = intensity.Count(0.0);
        if (zeros < intensity.Length / 4 || NeighbourCorrelation(intensity) > CombCorrelation)
        {
            return false;
        }

        return _hasShownCombs |= TensorPrimitives.Max(intensity) > 10 * TensorPrimitives.Sum(intensity) / (intensity.Length - zeros);
    }
}
