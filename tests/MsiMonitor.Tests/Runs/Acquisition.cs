using MsiMonitor.Simulation;
using MsiMonitor.Simulation.Tiles;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Runs;

/// <summary>A small simulated section, to be written a raster line a tile.</summary>
internal static class Acquisition
{
    public const int Width = 60;
    public const int Lines = 40;

    private static readonly Tile[] Tiles = [.. Tile.Cut(new Scenario { Width = Width, Height = Lines }.Open(), Width)];

    /// <param name="line">From 1; the tile's number if it is not given.</param>
    /// <param name="isLaserOff">Writes every pixel without a peak.</param>
    public static string WriteTile(string folder, int number, string run = "brain", bool isLaserOff = false, int? line = null)
    {
        var spectra = Tiles[(line ?? number) - 1].Spectra;
        var path = Path.Combine(folder, $"{run}.tile{number}.imzML");
        return Write(path, isLaserOff ? spectra.Select(one => new Spectrum { Pixel = one.Pixel }) : spectra);
    }

    public static void WriteTiles(string folder, int first, int last, string run = "brain", bool isLaserOff = false)
    {
        for (var number = first; number <= last; number++)
        {
            WriteTile(folder, number, run, isLaserOff);
        }
    }

    /// <summary>One pair that holds the first lines, or more lines than there are by going round again.</summary>
    public static string WriteWhole(string path, int lines) =>
        Write(path, Enumerable.Range(0, lines).SelectMany(line => Tiles[line % Lines].Spectra));

    private static string Write(string path, IEnumerable<Spectrum> spectra)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.Delete(Path.ChangeExtension(path, ".ibd"));
        TileFolder.WritePair(path, Tiles[0].Run, spectra);
        return path;
    }
}
