using MsiMonitor.Checks.Raster;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Ions;

/// <summary>
/// Measures the tracked ions in one spectrum. It first finds how far that spectrum's masses have moved and then looks there, so a
/// drift is reported as a drift and not as ions that vanish.
/// </summary>
internal sealed class IonMeter(IonCatalogue catalogue)
{
    /// <summary>Only this many of the strongest reference peaks vote: where one is absent, what is found instead is weak noise.</summary>
    private const int Voters = 12;

    private const int Quorum = 3;

    /// <summary>The weight of the newest spectrum in the running shift and widening.</summary>
    private const double Smoothing = 0.05;

    private int[] _windowStarts = [];

    /// <summary>The mass shift lately, since the start of the run.</summary>
    public double ShiftPpm { get; private set; }

    /// <summary>The peak width lately, as a multiple of that at the start of the run.</summary>
    public double Widening { get; private set; } = 1;

    /// <summary>Fills <paramref name="intensities"/> for as many ions as it has room for. An ion without a peak is 0.</summary>
    public MassReading Measure(Spectrum peaks, Span<float> intensities)
    {
        if (_windowStarts.Length < intensities.Length)
        {
            _windowStarts = new int[intensities.Length];
        }

        Span<Vote> votes = stackalloc Vote[Voters];
        var reading = Count(votes[..FindReferences(peaks, intensities.Length, votes, out var references)], references);
        var scale = 1 + ((double.IsNaN(reading.ShiftPpm) ? ShiftPpm : reading.ShiftPpm) * 1e-6);
        ReadOnlySpan<double> mz = peaks.Mz, intensity = peaks.Intensity;
        for (var ion = 0; ion < intensities.Length; ion++)
        {
            var centre = catalogue.Ions[ion].Mz * scale;
            var reach = catalogue.Windows.Match.At(centre);
            var sum = 0.0;
            for (var i = _windowStarts[ion]; i < mz.Length && mz[i] <= centre + reach; i++)
            {
                sum += mz[i] >= centre - reach && intensity[i] > 0 ? intensity[i] : 0;
            }

            intensities[ion] = (float)Math.Min(sum, float.MaxValue);
        }

        ShiftPpm = double.IsNaN(reading.ShiftPpm) ? ShiftPpm : double.Lerp(ShiftPpm, reading.ShiftPpm, Smoothing);
        Widening = double.IsNaN(reading.Widening) ? Widening : double.Lerp(Widening, reading.Widening, Smoothing);
        return reading;
    }

    /// <summary>Takes the strongest peak in each reference ion's search window, and keeps the strongest of those in order.</summary>
    private int FindReferences(Spectrum peaks, int ionCount, Span<Vote> votes, out int references)
    {
        ReadOnlySpan<double> mz = peaks.Mz, intensity = peaks.Intensity, width = peaks.Width;
        var count = references = 0;
        for (var index = 0; index < ionCount; index++)
        {
            var ion = catalogue.Ions[index];
            var centre = ion.Mz * (1 + (ShiftPpm * 1e-6));
            var reach = catalogue.Windows.Search(centre);
            _windowStarts[index] = MassWindows.FirstAtLeast(mz, centre - reach);
            if (!ion.IsReference)
            {
                continue;
            }

            references++;
            var (best, strongest) = (-1, count == votes.Length ? votes[^1].Intensity : 0);
            for (var i = _windowStarts[index]; i < mz.Length && mz[i] <= centre + reach; i++)
            {
                (best, strongest) = intensity[i] > strongest ? (i, intensity[i]) : (best, strongest);
            }

            if (best >= 0)
            {
                var place = (count = Math.Min(count + 1, votes.Length)) - 1;
                for (; place > 0 && votes[place - 1].Intensity < strongest; place--)
                {
                    votes[place] = votes[place - 1];
                }

                var widthNow = width.IsEmpty ? double.NaN : width[best];
                votes[place] = new Vote(strongest, MassWindows.Ppm(mz[best], ion.Mz), widthNow, ion.Mz, ion.Width);
            }
        }

        return count;
    }

    /// <summary>The shift is that of the votes which agree with the strongest peak that has enough others behind it.</summary>
    private MassReading Count(ReadOnlySpan<Vote> votes, int references)
    {
        Span<double> widenings = stackalloc double[Voters], powers = stackalloc double[Voters];
        foreach (var leader in votes)
        {
            var (agreeing, withWidth, sum, weights) = (0, 0, 0.0, 0.0);
            foreach (var vote in votes)
            {
                if (Math.Abs(vote.ShiftPpm - leader.ShiftPpm) <= catalogue.Windows.MatchPpm(vote.Mz))
                {
                    var weight = Math.Sqrt(vote.Intensity);
                    (agreeing, sum, weights) = (agreeing + 1, sum + (weight * vote.ShiftPpm), weights + weight);
                    if (vote.Width > 0 && vote.WidthAtStart > 0)
                    {
                        (widenings[withWidth], powers[withWidth]) = (vote.Width / vote.WidthAtStart, vote.Mz / vote.Width);
                        withWidth++;
                    }
                }
            }

            if (agreeing >= Math.Min(Quorum, references))
            {
                var widening = Robust.QuantileInPlace(widenings[..withWidth], 0.5);
                return new(sum / weights, widening, Robust.QuantileInPlace(powers[..withWidth], 0.5));
            }
        }

        return MassReading.None;
    }

    private readonly record struct Vote(double Intensity, double ShiftPpm, double Width, double Mz, double WidthAtStart);
}
