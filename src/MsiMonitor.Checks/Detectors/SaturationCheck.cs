using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Detectors;

internal sealed class SaturationOptions : CheckSettings
{
    /// <summary>The share of recent pixels whose highest peak must sit at the ceiling.</summary>
    [Range(0.005, 1.0)]
    public double Share { get; set; } = 0.1;

    /// <summary>However few the pixels, this many must sit at the ceiling.</summary>
    [Range(2, 1000)]
    public int MinPixels { get; set; } = 8;
}

/// <summary>
/// The highest peaks are cut off. Real intensities thin out towards their maximum, whereas a detector's ceiling collects many pixels
/// at one value. Profile spectra also show it as flat tops.
/// </summary>
internal sealed class SaturationCheck(SaturationOptions options) : Check(About, options)
{
    private const int Pixels = 64;

    /// <summary>Values within this share of the ceiling are at it.</summary>
    private const double Closeness = 0.002;

    /// <summary>The ceiling must hold more pixels than this many such bands below it hold together.</summary>
    private const int BandsBelow = 10;

    /// <summary>Counts that span less than this are so coarse that pixels tie by chance.</summary>
    private const double MinDynamicRange = 20;

    private static readonly CheckDefinition About = new(
        "saturation",
        Severity.Warning,
        "too much laser energy, too many shots a pixel, or too high a detector gain.",
        "lower the laser energy or the gain; do not quantify the strongest ions or use their isotope ratios.");

    private double? _firstMaximum;
    private bool _maximaVary;
    private double _weakest = double.MaxValue;

    public override int ResolveAfter => 4;

    public override Reading? OnPixel(RunState run, in PixelReading pixel)
    {
        if (pixel.Peaks > 0)
        {
            _maximaVary |= Math.Abs((pixel.Maximum / (_firstMaximum ??= pixel.Maximum)) - 1) > Closeness;
            _weakest = Math.Min(_weakest, pixel.WeakestPeak);
        }

        return null;
    }

    public override Reading OnLine(RunState run)
    {
        // In a sparse margin the pixels that have anything have one count of one ion, and so all tie.
        var all = run.Lines.LastWith(Pixels).SelectMany(line => line.Pixels).ToArray();
        var pixels = Array.FindAll(all, pixel => pixel.Peaks >= Math.Min(2, run.Catalogue.Ions.Count) && pixel.Peaks > 0);
        if (pixels.Length < Math.Max(2 * options.MinPixels, all.Length / 8))
        {
            return Reading.NotMeasurable("Too few pixels have peaks. Use more shots, or a mass range that holds the matrix.");
        }

        var ceiling = pixels.Max(pixel => pixel.Maximum);
        if (ceiling < MinDynamicRange * _weakest && (ceiling % 1 != 0 || ceiling < 5 * MinDynamicRange)
            && Array.TrueForAll(pixels, pixel => pixel.Maximum == ceiling || pixel.Maximum <= 0.95 * ceiling))
        {
            return Reading.NotMeasurable("The intensities are too coarse to show a ceiling. Export them without rounding.");
        }

        var clipped = Array.FindAll(pixels, pixel => pixel.HasFlatTop || pixel.Maximum >= (1 - Closeness) * ceiling);
        if (!_maximaVary && !clipped.Any(pixel => pixel.HasFlatTop))
        {
            return Reading.NotMeasurable(
                "Every spectrum has had the same maximum. Export the run without scaling; if it has none, lower the detector's gain.");
        }

        var justBelow = pixels.Count(pixel => pixel.Maximum >= (1 - (Closeness * (1 + BandsBelow))) * ceiling) - clipped.Length;

        // One pixel is always the highest.
        var share = (clipped.Length - 1.0) / pixels.Length;
        var isFaulty = share >= options.Share && clipped.Length >= Math.Max(options.MinPixels, justBelow);
        var detail = isFaulty || share >= options.Share / 2
            ? $"In {share:0%} of {pixels.Length} pixels the highest peak is cut off at {Reading.Intensity(ceiling)} "
                + $"(limit {options.Share:0%})."
            : $"The peaks of {pixels.Length} pixels reach {Reading.Intensity(ceiling)} and show no ceiling.";
        return new Reading(Reading.Judge(isFaulty, isClear: share < options.Share / 2), detail, share, Onset.At(clipped[0]));
    }
}
