using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Checks.Texture;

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

    /// <summary>A run is speckled if the logarithm of its total ion current has this standard deviation from pixel to pixel.</summary>
    [Range(0.05, 10.0)]
    public double SpeckleRoughness { get; set; } = 0.5;

    /// <summary>And if that leaves its ions no more than this correlation three pixels on. Rough tissue still shows its anatomy.</summary>
    [Range(0.0, 1.0)]
    public double SpeckleCorrelation { get; set; } = 0.22;
}

/// <summary>
/// Isolated pixels of the tissue far outshine their neighbours, or all of it is speckled. Bright anatomy is wider than a pixel or two,
/// and in a rough image the bar for a single pixel rises with the roughness.
/// </summary>
internal sealed class HotSpotsCheck(HotSpotsOptions options) : Check(About, options)
{
    private const int WindowLines = 12;
    private const int MinWindowPixels = 200;
    private const int MinNeighbours = 5;
    private const int SpeckleLines = 30;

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
        "empty-pixels",
        "structure-loss");

    private readonly Queue<List<Contrast>> _lines = [];

    public override int RaiseAfter => 2;

    public override int ResolveAfter => 4;

    public override int QuietLines => 2 * WindowLines;

    public override Reading OnLine(RunState run)
    {
        _lines.Enqueue(run.Lines.LastAdjacent(3) is [var above, var line, var below] ? Contrasts(above, line, below) : []);
        if (_lines.Count > WindowLines)
        {
            _lines.Dequeue();
        }

        return Speckle(run, SpeckleLines) ?? Isolated(run);
    }

    /// <summary>A short run is judged at its end, if it had at least half the lines.</summary>
    public override Reading? OnEnd(RunState run) =>
        Speckle(run, SpeckleLines / 2) is { } speckle ? speckle with { IsConclusive = true } : null;

    /// <summary>While the run grows the limit is a third, since the anatomy that would redeem a rough tissue may be yet to come.</summary>
    private Reading? Speckle(RunState run, int lines) =>
        !run.MayBeAllEdge && run.Texture.Whole is { Sums.Roughness: var roughness } texture
        && texture.Lines >= lines && roughness >= options.SpeckleRoughness
        && texture.FarCorrelation is { } correlation && correlation <= options.SpeckleCorrelation / (run.IsComplete ? 1 : 3)
            ? new Reading(
                Judgement.Faulty,
                $"The tissue is speckled throughout: the signal varies {Math.Exp(roughness):0.0}-fold from pixel to pixel, and only "
                    + $"{Math.Max(0, correlation):0%} of an ion's contrast is left {TextureSums.BeyondGrain} pixels on.",
                1,
                texture.Start)
            { IsOfWholeRun = true }
            : null;

    private Reading Isolated(RunState run)
    {
        var pixels = _lines.SelectMany(each => each).ToArray();
        if (pixels.Length < MinWindowPixels)
        {
            return Reading.NotMeasurable(run.Lines.Current.Kind == LineKind.Batch ? Remedies.NoRaster : Remedies.TooLittleTissue);
        }

        // Only the bright side is measured, by its 84th percentile, since holes make the dark side much wider.
        var roughness = pixels.Select(pixel => pixel.OverTypical).Quantile(0.84);
        var hot = Array.FindAll(pixels, pixel =>
            Math.Max(Math.Log(options.Factor), Certainty * Math.Max(roughness, pixel.Roughness)) is var bar
            && pixel.OverTypical >= bar
            && pixel.OverBrighter >= bar / 2);
        var share = (double)hot.Length / pixels.Length;
        return new Reading(
            Reading.Judge(share >= options.Share && hot.Length >= options.MinPixels, isClear: share < options.Share / 2),
            $"{hot.Length} of {pixels.Length} pixels ({share:0.0%}, limit {options.Share:0.0%}) far outshine their neighbours"
                + (hot.Length == 0 ? "." : $", typically {Math.Exp(hot.Select(pixel => pixel.OverTypical).Median()):0} times."),
            share,
            hot is [var first, ..] ? first.Place : default);
    }

    private static List<Contrast> Contrasts(Line above, Line line, Line below)
    {
        var contrasts = new List<Contrast>(line.Count);
        Span<double> around = stackalloc double[8];
        foreach (var index in line.IsDark || line.IonCount == 0 ? [] : line.Indices(onTissue: true))
        {
            var (pixel, count) = (line[index], 0);
            foreach (var row in (ReadOnlySpan<Line>)[above, line, below])
            {
                for (var along = pixel.Along - 1; along <= pixel.Along + 1; along++)
                {
                    if (row.IndexAt(along) is >= 0 and var i && row[i].Index != pixel.Index && row[i].Tic > 0 && row.IsTissue(i))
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
                contrasts.Add(new Contrast(Onset.At(pixel), overTypical, overBrighter, roughness));
            }
        }

        return contrasts;
    }

    /// <summary>Logarithms of a pixel over its median neighbour, and over its second brightest: a crystal may cover two pixels.</summary>
    /// <param name="Roughness">The standard deviation among those neighbours alone, which is high in the rough parts of a section.</param>
    private readonly record struct Contrast(Onset Place, double OverTypical, double OverBrighter, double Roughness);
}
