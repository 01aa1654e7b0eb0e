using MsiMonitor.Checks;
using MsiMonitor.Spectra;

namespace MsiMonitor.Benchmarks.Intake;

/// <summary>
/// Bytes allocated on all threads once a run has settled. Two widths of raster tell what a spectrum costs from what a line does.
/// </summary>
internal static class Allocations
{
    private const int Lines = 120, Settling = 60;

    public static int Print()
    {
        var folder = Directory.CreateTempSubdirectory("msi-monitor-benchmark-");
        Console.WriteLine("| Spectra | Pixels a line | Reading, bytes a spectrum | With the checks |\n|---|---|---|---|");
        foreach (var (kind, points, width) in new[] { ("Centroid", 0, 100), ("Centroid", 0, 1_000), ("Profile", 10_000, 100) })
        {
            var path = Path.Combine(folder.FullName, $"{kind}-{width}.imzML");
            SyntheticRun.Write(path, new SyntheticRun(peaks: 300).Lines(1, Lines, width, points));
            Console.WriteLine($"| {kind} | {width:N0} | {PerSpectrum(path, width, false):0.0} | {PerSpectrum(path, width, true):0.0} |");
        }

        folder.Delete(recursive: true);
        return 0;
    }

    private static double PerSpectrum(string path, int width, bool withChecks)
    {
        using var reader = RunFiles.Open(path);
        var (engine, spectrum, before) = (new RunEngine(reader.Header, new CheckOptions()), new Spectrum(), 0L);
        for (var index = 0; reader.Read(spectrum); index++)
        {
            before = index == Settling * width ? GC.GetTotalAllocatedBytes(precise: true) : before;
            if (withChecks)
            {
                engine.Add(spectrum);
            }
        }

        return (double)(GC.GetTotalAllocatedBytes(precise: true) - before) / ((Lines - Settling) * width);
    }
}
