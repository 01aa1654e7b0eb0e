using System.Diagnostics;
using MsiMonitor.Service.Intake;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Bruker;

namespace MsiMonitor.Benchmarks.Bruker;

/// <summary>What it costs to look at a growing .d folder and read its new frames, beside copying its index once.</summary>
internal static class PollTimes
{
    private const int Polls = 300;
    private const int FramesPerPoll = 8;

    public static int Print()
    {
        Console.WriteLine("   Frames  Index MB  Median poll ms  99th percentile ms  Copying the index ms");
        foreach (var frames in new[] { 1_000, 1_000_000 })
        {
            var folder = Directory.CreateTempSubdirectory("msi-monitor-benchmark-");
            try
            {
                Measure(folder.FullName, frames);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }

        return 0;
    }

    private static void Measure(string root, int frames)
    {
        using var writer = new BrukerWriter(Path.Combine(root, "run.d")) { Frames = frames };
        writer.Execute($"""
            WITH RECURSIVE ids(Id) AS (SELECT 1 UNION ALL SELECT Id + 1 FROM ids WHERE Id < {frames})
                INSERT INTO Frames SELECT Id, Id * 0.05, '+', 64, 0, 1, 25, 24 FROM ids;
            INSERT INTO MaldiFrameInfo SELECT Id, 0, Id % 1000, Id / 1000, 70, Id % 1000 * 20 FROM Frames;
            INSERT INTO FrameProperties SELECT Id, 1, zeroblob(300) FROM Frames;
            PRAGMA wal_checkpoint(TRUNCATE);
            """);
        var (layout, spectrum, times) = (new FolderLayout("flex", root, TilePattern.Default), new Spectrum(), new List<double>());
        double[] peaks = [.. Enumerable.Range(300, 100).Select(mz => (double)mz)];
        for (var poll = 0; poll < Polls; poll++)
        {
            for (var frame = 0; frame < FramesPerPoll; frame++)
            {
                writer.AddLines(frame, -poll, peaks, peaks);
            }

            var watch = Stopwatch.StartNew();
            var tile = layout.List("run.d", only: null, subfolders: null).Single().Listing.TilesAndTail[^1];
            using var reader = tile.OpenAfter((writer.Frames - FramesPerPoll) % BrukerRun.FramesPerTile);
            var read = 0;
            while (reader.Read(spectrum))
            {
                read++;
            }

            times.Add(read == FramesPerPoll ? watch.Elapsed.TotalMilliseconds : throw new InvalidOperationException("Frames were missed."));
        }

        times.Sort();
        var copying = Stopwatch.StartNew();
        File.Copy(writer.IndexPath, Path.Combine(root, "copy"));
        Console.WriteLine($"{frames,9:N0}  {new FileInfo(writer.IndexPath).Length / 1e6,8:0}  {times[Polls / 2],14:0.0}  "
            + $"{times[Polls * 99 / 100],18:0.0}  {copying.Elapsed.TotalMilliseconds,20:0.0}");
    }
}
