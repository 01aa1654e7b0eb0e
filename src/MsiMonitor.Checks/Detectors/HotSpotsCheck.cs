using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Detectors;

internal sealed class HotSpotsOptions : CheckSettings
{
    /// <summary>A hot spot has at least this many times the total ion current of its typical neighbour.</summary>
    [Range(1.5, 1000.0)]
    public double Factor { get; set; } = 4;

    /// <summary>The share of recent pixels that must be hot spots.</summary>
    [Range(0.0001, 0.5)]
    public double Share { get; set; } = 0.01;

    /// <summary>However few the pixels, this many must be hot spots.</summary>
    [Range(1, 1000)]
    public int MinPixels { get; set; } = 6;
}

/// <summary>
/// Isolated pixels far outshine their neighbours. Bright anatomy is wider than a pixel or two, and in a rough image the bar rises with
/// the roughness.
/// </summary>
internal sealed class HotSpotsCheck(HotSpotsOptions options) : Check(About, options)
{
    private const int WindowLines = 12;
    private const int MinWindowPixels = 200;
    private const int MinNeighbours = 5;

    /// <summary>In standard deviations of the pixels about their neighbours, on a logarithmic scale.</summary>
    private const double Certainty = 4;

    /// <summary>The second lowest and second highest of eight normal values lie this many standard deviations apart.</summary>
    private const double InnerRange = 1.7;

    private static readonly CheckDefinition About = new(
        "hot-spots",
        Severity.Warning,
        "large matrix crystals, salt or dust on the section, or sparks in the source.",
        "look at the slide under a microscope; spray drier or sublime the matrix next time, and clip these pixels before analysis.",
        "dropout",
        "stripes",
        "structure-loss");

    private readonly Queue<List<Contrast>> _lines = [];

    public override int RaiseAfter => 2;

    public override int ResolveAfter => 8;

    public override Reading OnLine(RunState run)
    {
        _lines.Enqueue(run.Lines.LastAdjacent(3) is [var above, var line, var below] ? Contrasts(above, line, below) : []);
        if (_lines.Count > WindowLines)
        {
            _lines.Dequeue();
        }

        var pixels = _lines.SelectMany(each => each).ToArray();
        if (pixels.Length < MinWindowPixels)
        {
            return Reading.NotMeasurable("Too few of the recent pixels have neighbours with signal all round.");
        }

        // Bare matrix is much smoother than tissue, and must not lower the bar for it.
        var (onTissue, beside) = (Roughness(pixels, isTissue: true), Roughness(pixels, isTissue: false));
        var hot = Array.FindAll(pixels, pixel =>
            Math.Max(Math.Log(options.Factor), Certainty * Math.Max(pixel.IsTissue ? onTissue : beside, pixel.Roughness)) is var bar
            && pixel.OverTypical >= bar
            && pixel.OverBrighter >= bar / 2);
        var share = (double)hot.Length / pixels.Length;
        return new Reading(
            Reading.Judge(share >= options.Share && hot.Length >= options.MinPixels, isClear: share < options.Share / 2),
            $"{hot.Length} of the last {pixels.Length} pixels ({share:0.0%}, limit {options.Share:0.0%}) far outshine their neighbours"
                + (hot.Length == 0 ? "." : $", typically {Math.Exp(hot.Select(pixel => pixel.OverTypical).Median()):0} times."),
            share,
            hot is [var first, ..] ? first.Place : default);
    }

    /// <summary>Only the bright side is measured, by its 84th percentile, since holes make the dark side much wider.</summary>
    private static double Roughness(Contrast[] pixels, bool isTissue) =>
        pixels.Where(pixel => pixel.IsTissue == isTissue).Select(pixel => pixel.OverTypical).Quantile(0.84);

    private static List<Contrast> Contrasts(Line above, Line line, Line below)
    {
        var contrasts = new List<Contrast>(line.Count);
        Span<double> around = stackalloc double[8];
        foreach (var pixel in line.Pixels)
        {
            var count = 0;
            foreach (var row in (ReadOnlySpan<Line>)[above, line, below])
            {
                for (var along = pixel.Along - 1; along <= pixel.Along + 1; along++)
                {
                    if (row.IndexAt(along) is >= 0 and var i && row[i].Index != pixel.Index && row[i].Tic > 0)
                    {
                        around[count++] = row[i].Tic;
                    }
                }
            }

            if (count >= MinNeighbours && pixel.Tic > 0)
            {
                around[..count].Sort();
                var (dimmer, typical, brighter) = (around[1], (around[(count - 1) / 2] + around[count / 2]) / 2, around[count - 2]);
                var roughness = Math.Log(brighter / dimmer) / InnerRange;
                var (overTypical, overBrighter) = (Math.Log(pixel.Tic / typical), Math.Log(pixel.Tic / brighter));
                contrasts.Add(new Contrast(Onset.At(pixel), pixel.IsTissue, overTypical, overBrighter, roughness));
            }
        }

        return contrasts;
    }

    /// <summary>Logarithms of a pixel over its median neighbour, and over its second brightest: a crystal may cover two pixels.</summary>
    /// <param name="Roughness">The standard deviation among those neighbours alone, which is high in the rough parts of a section.</param>
    private readonly record struct Contrast(Onset Place, bool IsTissue, double OverTypical, double OverBrighter, double Roughness);
}
