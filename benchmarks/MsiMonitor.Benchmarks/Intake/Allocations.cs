using MsiMonitor.Checks;
using MsiMonitor.Spectra;

namespace MsiMonitor.Benchmarks.Intake;

/// <summary>What the reader and the checks allocate in the second half of a run.</summary>
internal static class Allocations
{
    private const int Lines = 120, Settling = 60;

    public static int Print()
    {
        var folder = Directory.CreateTempSubdirectory("msi-monitor-benchmark-");
        Console.WriteLine("| Spectra | Pixels a line | Reading, bytes a spectrum | Checked without allocating | Checks, MB a line |");
        Console.WriteLine("|---|---|---|---|---|");
        foreach (var (kind, points, width) in new[] { ("Centroid", 0, 100), ("Centroid", 0, 1_000), ("Profile", 10_000, 100) })
        {
            var path = Path.Combine(folder.FullName, $"{kind}-{width}.imzML");
            SyntheticRun.Write(path, new SyntheticRun(peaks: 300).Lines(1, Lines, width, points));
            var reading = Reading(path, Settling * width) / ((Lines - Settling) * width);
            var checking = Checking(path)[(Settling * width)..];
            var (free, perLine) = (checking.Average(bytes => bytes == 0 ? 1 : 0), checking.Sum() / 1e6 / (Lines - Settling));
            Console.WriteLine($"| {kind} | {width:N0} | {reading} | {free:0.0%} | {perLine:0.0} |");
        }

        folder.Delete(recursive: true);
        return 0;
    }

    /// <summary>On all threads, since the XML is parsed on another.</summary>
    private static long Reading(string path, int skipped)
    {
        using var reader = RunFiles.Open(path);
        var (spectrum, before) = (new Spectrum(), 0L);
        for (var index = 0; reader.Read(spectrum); index++)
        {
            before = index == skipped ? GC.GetTotalAllocatedBytes(precise: true) : before;
        }

        return GC.GetTotalAllocatedBytes(precise: true) - before;
    }

    private static List<long> Checking(string path)
    {
        using var reader = RunFiles.Open(path);
        var (engine, bytes) = (new RunEngine(reader.Header, new CheckOptions()), new List<long>());
        for (var spectrum = new Spectrum(); reader.Read(spectrum);)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            engine.Add(spectrum);
            bytes.Add(GC.GetAllocatedBytesForCurrentThread() - before);
        }

        return bytes;
    }
}
