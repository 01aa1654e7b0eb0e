using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Imzml;

namespace MsiMonitor.Service.Forwarding;

internal static class TilePair
{
    /// <summary>Writes spectra as one imzML pair. A damaged one stays damaged, as a single point whose intensity is NaN.</summary>
    public static void Write(string path, RunHeader header, IEnumerable<Spectrum> spectra, Telemetry? telemetry = null)
    {
        using var writer = new ImzmlWriter(path, header);
        var isProfile = false;
        foreach (var spectrum in spectra)
        {
            isProfile = spectrum.Damage is null ? spectrum.IsProfile : isProfile;
            writer.Write(spectrum.Damage is null ? spectrum : Unreadable(spectrum, isProfile));
        }

        writer.Complete(telemetry);
    }

    private static Spectrum Unreadable(Spectrum damaged, bool isProfile)
    {
        var spectrum = new Spectrum { Pixel = damaged.Pixel, Kind = damaged.Kind, IsProfile = isProfile };
        spectrum.Reset(1);
        (spectrum.Mz[0], spectrum.Intensity[0]) = (1, double.NaN);
        return spectrum;
    }
}
