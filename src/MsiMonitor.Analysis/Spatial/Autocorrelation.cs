using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Spatial;

/// <summary>One feature's <see cref="MoranTest"/>, all null where there is none.</summary>
/// <param name="ByPixelSize">Moran's I with pixels 1, 2, ... times as large.</param>
internal sealed record FeatureAutocorrelation(double Mz, double? MoranI, double? Z, double? P, double?[] ByPixelSize);

/// <summary>Moran's I with pixels <paramref name="Factor"/> times as large, over the features that have one.</summary>
internal sealed record PixelSizeAutocorrelation(int Factor, double? Microns, int Pixels, int Features, double? MeanMoranI);

/// <summary>Moran's I of every feature of a run, at its own pixel size and at coarser ones (Cassese et al. 2016).</summary>
internal sealed record Autocorrelation(IReadOnlyList<FeatureAutocorrelation> Features, IReadOnlyList<PixelSizeAutocorrelation> PixelSizes)
{
    public const int DefaultMaxFactor = 5;

    /// <summary>Remarks on how the pixels were laid out.</summary>
    public IReadOnlyList<string> Notes { get; private init; } = [];

    /// <exception cref="UnusableInputException">The run's pixels fit no grid.</exception>
    public static Autocorrelation Of(
        FeatureTable table, TableRun run, int maxFactor = DefaultMaxFactor, CancellationToken cancellation = default)
    {
        var grid = new PixelGrid(run.Header.Name, new ArraySegment<Pixel>(table.Pixels, run.FirstRow, run.Rows));
        var rows = grid.Draw(Enumerable.Range(run.FirstRow, run.Rows).Select(row => (double)row));
        IonImage[] layouts = [.. Enumerable.Range(1, maxFactor).Select(factor => Downsample(rows, factor))];
        var features = new FeatureAutocorrelation[table.Features];
        Parallel.For(
            0,
            features.Length,
            new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount },
            () => Array.ConvertAll(layouts, layout => new IonImage(layout.Width, layout.Height)),
            (feature, _, images) =>
            {
                MoranTest?[] tests = [.. layouts.Zip(images, (layout, image) => Test(table, feature, layout, image))];
                features[feature] = new(table.Mz[feature], tests[0]?.I, tests[0]?.Z, tests[0]?.P, Array.ConvertAll(tests, test => test?.I));
                return images;
            },
            _ => { });

        var sizes = layouts.Select((layout, index) => new PixelSizeAutocorrelation(
            index + 1,
            (index + 1) * run.Header.PixelSizeMicrons,
            layout.Values.Count(double.IsFinite),
            features.Count(feature => feature.ByPixelSize[index] is not null),
            features.Average(feature => feature.ByPixelSize[index])));
        return new Autocorrelation(features, [.. sizes]) { Notes = grid.Notes };
    }

    /// <param name="rows">The table's row for each cell.</param>
    /// <param name="image">A buffer, unmeasured wherever <paramref name="rows"/> is.</param>
    private static MoranTest? Test(FeatureTable table, int feature, IonImage rows, IonImage image)
    {
        for (var cell = 0; cell < image.Values.Length; cell++)
        {
            if (rows.Values[cell] is >= 0 and var row)
            {
                image.Values[cell] = table[(int)row, feature];
            }
        }

        return image.Values.Length == 0 ? null : MoransI.Of(image);
    }

    /// <summary>Nearest-neighbour: the middle pixel of each block stands for it. Averaging would remove noise, and raise I.</summary>
    private static IonImage Downsample(IonImage image, int factor)
    {
        var middle = factor / 2;
        var coarse = new IonImage((image.Width - middle + factor - 1) / factor, (image.Height - middle + factor - 1) / factor);
        for (var y = 0; y < coarse.Height; y++)
        {
            for (var x = 0; x < coarse.Width; x++)
            {
                coarse[x, y] = image[(x * factor) + middle, (y * factor) + middle];
            }
        }

        return coarse;
    }
}
