using System.Numerics.Tensors;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Exploring;

/// <summary>Sums, for each pixel, the points in a window of m/z that reach the noise threshold.</summary>
/// <param name="window">Null for the whole spectrum.</param>
internal sealed class ImageScan(IonWindow? window, double threshold) : Scan
{
    private readonly List<Pixel> _pixels = [];
    private readonly List<double> _totals = [];

    /// <summary>On the cells of the run's TIC image, so that the two can be laid over each other. A cell is its pixels' mean.</summary>
    public TicImage DrawLike(TicImage tic)
    {
        var (sums, origin) = (window?.Intensities ?? _totals, tic.Image.Origin);
        var image = new IonImage(tic.Image.Width, tic.Image.Height) { Origin = origin };
        var counts = new int[image.Values.Length];
        for (var i = 0; i < _pixels.Count; i++)
        {
            var (dx, dy) = ((long)_pixels[i].X - origin.X, (long)_pixels[i].Y - origin.Y);
            if (dx >= 0 && dy >= 0 && dx / tic.Step < image.Width && dy / tic.Step < image.Height)
            {
                var cell = (dy / tic.Step * image.Width) + (dx / tic.Step);
                ref var mean = ref image.Values[cell];
                mean = ++counts[cell] == 1 ? sums[i] : mean + ((sums[i] - mean) / counts[cell]);
            }
        }

        return tic with { Image = image };
    }

    protected override void Add(Spectrum spectrum, long tile)
    {
        if (threshold > 0)
        {
            foreach (ref var intensity in spectrum.Intensity)
            {
                intensity = intensity < threshold ? 0 : intensity;
            }
        }

        _pixels.Add(spectrum.Pixel);
        if (window is null)
        {
            _totals.Add(TensorPrimitives.Sum<double>(spectrum.Intensity));
        }
        else
        {
            window.Add(spectrum);
        }
    }
}
