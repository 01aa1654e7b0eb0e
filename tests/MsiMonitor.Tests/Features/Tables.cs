using System.Globalization;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Simulation;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Features;

/// <summary>Small runs and tables, and the values that Reference/generate.R computed.</summary>
internal static class Tables
{
    public static string ReferencePath(string name) =>
        Path.Combine(Prerequisite.RepositoryRoot, "tests", "MsiMonitor.Tests", "Features", "Reference", name);

    public static double[][] Reference(string name) =>
    [
        .. File.ReadLines(ReferencePath(name)).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))),
    ];

    /// <summary>A raster of this width, from (1, 1).</summary>
    public static FeatureTable Of(int width, double[] mz, params float[][] rows) => new(
        mz,
        [.. rows.Select((_, row) => new Pixel((row % width) + 1, (row / width) + 1))],
        [.. rows.SelectMany(row => row)],
        [new TableRun(new RunHeader { Name = "test" }, 0, rows.Length)]);

    /// <summary>One line of centroid spectra.</summary>
    public static Func<SpectrumReader> Run(params (double Mz, double Intensity)[][] spectra) => () => new RecordedRun(
        new RunHeader { Name = "test" },
        [.. spectra.Select((peaks, x) =>
        {
            var spectrum = new Spectrum { Pixel = new Pixel(x, 1) };
            spectrum.Reset(peaks.Length);
            for (var i = 0; i < peaks.Length; i++)
            {
                (spectrum.Mz[i], spectrum.Intensity[i]) = peaks[i];
            }

            return spectrum;
        })]);
}
