using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Tiles;

/// <summary>Consecutive spectra of a run, delivered together.</summary>
/// <param name="Number">From 1.</param>
internal sealed record Tile(int Number, RunHeader Run, IReadOnlyList<Spectrum> Spectra)
{
    // A tile is held in memory, so a line of very long spectra is split.
    private const int MaxPoints = 16_000_000;

    /// <summary>Cuts a run into tiles as it is read. A run without spectra gives none.</summary>
    /// <param name="pixels">The spectra in a tile, or null for a raster line each.</param>
    public static IEnumerable<Tile> Cut(SpectrumReader run, int? pixels = null)
    {
        var lines = new LineCounter();
        var spectra = new List<Spectrum>();
        var (number, points) = (0, 0L);
        for (var spectrum = new Spectrum(); run.Read(spectrum); spectrum = new Spectrum())
        {
            var isFull = pixels is null ? lines.Advance(spectrum) : spectra.Count == pixels;
            if (isFull || points > MaxPoints)
            {
                yield return new Tile(++number, run.Header, spectra);
                (spectra, points) = ([], 0);
            }

            spectra.Add(spectrum);
            points += spectrum.Count;
        }

        if (spectra.Count > 0)
        {
            yield return new Tile(++number, run.Header, spectra);
        }
    }
}
