using MsiMonitor.Checks.Findings;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Runs;

internal static class TicImages
{
    public const int MaxSide = 1_024;

    /// <summary>
    /// Draws <paramref name="layers"/> over each other on a grid of at most <paramref name="maxSide"/> cells a side. A cell is the mean
    /// of the last layer that measured anything in it, and NaN if none did. It takes the highest of those pixels' labels, so that no
    /// spoiled line is lost in shrinking.
    /// </summary>
    public static TicImage Compose(int maxSide, params TicImage[] layers)
    {
        var (left, top) = (layers.Min(layer => layer.Image.Origin.X), layers.Min(layer => layer.Image.Origin.Y));
        var right = layers.Max(layer => layer.Image.Origin.X + ((long)(layer.Image.Width - 1) * layer.Step));
        var bottom = layers.Max(layer => layer.Image.Origin.Y + ((long)(layer.Image.Height - 1) * layer.Step));

        // A whole multiple of the coarsest step, or cells would cover unequal numbers of pixels.
        long step = layers.Max(layer => layer.Step);
        step *= (Math.Max(right - left, bottom - top) / step / maxSide) + 1;

        var image = new IonImage((int)((right - left) / step) + 1, (int)((bottom - top) / step) + 1) { Origin = new Pixel(left, top) };
        var labels = layers.Any(layer => layer.Labels is not null) ? new PixelLabel[image.Values.Length] : null;
        foreach (var layer in layers)
        {
            var (source, sourceStep) = layer;
            var counts = new int[image.Values.Length];
            for (var row = 0; row < source.Height; row++)
            {
                var cellRow = (source.Origin.Y + ((long)row * sourceStep) - top) / step;
                for (var column = 0; column < source.Width; column++)
                {
                    if (source[column, row] is var value && double.IsFinite(value))
                    {
                        var cell = (cellRow * image.Width) + ((source.Origin.X + ((long)column * sourceStep) - left) / step);
                        ref var mean = ref image.Values[cell];
                        mean = ++counts[cell] == 1 ? value : mean + ((value - mean) / counts[cell]);
                        if (labels is not null)
                        {
                            var label = layer.Labels?[(row * source.Width) + column] ?? PixelLabel.NotMeasured;
                            labels[cell] = counts[cell] == 1 || label > labels[cell] ? label : labels[cell];
                        }
                    }
                }
            }
        }

        return new TicImage(image, (int)Math.Min(step, int.MaxValue)) { Labels = labels };
    }
}
