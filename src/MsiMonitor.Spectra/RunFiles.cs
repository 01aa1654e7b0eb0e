using MsiMonitor.Spectra.Bruker;
using MsiMonitor.Spectra.Files;
using MsiMonitor.Spectra.Imzml;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Spectra;

/// <summary>Opens whatever a user may name as a run.</summary>
internal static class RunFiles
{
    /// <summary>Opens an imzML pair, a .d folder, a folder of one run's tiles, a peak table, or either file of a spot export.</summary>
    /// <exception cref="UnusableInputException">The path is none of these, or cannot be read.</exception>
    public static SpectrumReader Open(string path, TilePattern? tiles = null) => new BoundedReader(path, OpenByKind(path, tiles));

    /// <summary>The files that <see cref="Open"/> reads.</summary>
    public static IReadOnlyList<string> PartsOf(string path, TilePattern? tiles = null)
    {
        static IEnumerable<string> Pair(string file) =>
            new[] { InputFile.FindSibling(file, ".imzML"), InputFile.FindSibling(file, ".ibd") }.OfType<string>();

        bool IsPart(string file) => tiles?.Run is null ? TilePattern.IsImzml(file) : tiles.TryMatch(file, out _, out _);

        return BrukerFolder.Find(path) is { } bruker ? [bruker.IndexPath, bruker.FramesPath]
            : Directory.Exists(path) ? [.. InputFile.List(path).Where(IsPart).SelectMany(Pair)]
            : InputFile.HasExtension(path, ".imzML") || InputFile.HasExtension(path, ".ibd") ? [.. Pair(path)]
            : SpotExport.IsPart(path) && SpotExport.Find(path) is var (spots, intensities) ? [spots, intensities]
            : [path];
    }

    private static SpectrumReader OpenByKind(string path, TilePattern? tiles)
    {
        if (BrukerFolder.Find(path) is { } bruker)
        {
            return BrukerReader.Open(bruker);
        }

        if (Directory.Exists(path))
        {
            return TileFolderReader.Open(path, tiles ?? TilePattern.Default);
        }

        if (InputFile.HasExtension(path, ".ibd") && File.Exists(path))
        {
            return ImzmlReader.Open(InputFile.FindSibling(path, ".imzML")
                ?? throw new UnusableInputException(path, "an .ibd cannot be read without the .imzML file of the same name"));
        }

        return InputFile.HasExtension(path, ".imzML") ? ImzmlReader.Open(path)
            : SpotExport.IsPart(path) ? SpotExportReader.Open(path)
            : PeakTableReader.Open(path);
    }
}
