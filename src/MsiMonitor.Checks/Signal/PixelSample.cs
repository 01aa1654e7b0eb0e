using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Signal;

/// <summary>A bounded, evenly spread copy of some lines' pixels, which can outlive the lines.</summary>
internal sealed class PixelSample
{
    private const int MaxTissuePixels = 256;
    private const int MaxMarginPixels = 64;

    /// <summary>So many pixels at each end of a line may stand for the bare matrix. Holes and dim tissue further in may not.</summary>
    private const int MarginPixels = 8;

    private const int Stretches = 4;

    private readonly float[] _ions;
    private readonly (int Line, long Along)[] _places;

    public PixelSample(Line[] lines)
    {
        (Start, End, LastLine) = (lines[0][0], lines[^1].Pixels[^1], lines[^1].Number);

        // The few lines from before the main ions were found would otherwise hide those ions from the whole sample.
        var known = Array.FindAll(lines, line => 2 * line.IonCount > lines[^1].IonCount || line == lines[^1]);
        IonCount = known[0].IonCount;
        var tissue = Thin(TissueOf(known), MaxTissuePixels);
        var margin = Thin([.. known.SelectMany(line => MarginOf(line).Select(i => (line, i)))], MaxMarginPixels);
        _places = [.. tissue.Select(each => (each.Line.Number, each.Line[each.Index].Along))];
        MarginLines = [.. margin.Select(each => each.Line.Number)];
        _ions = new float[(tissue.Count + margin.Count) * IonCount];
        foreach (var (row, (line, index)) in tissue.Concat(margin).Index())
        {
            line.Ions(index)[..IonCount].CopyTo(_ions.AsSpan(row * IonCount));
        }

        var tissuePixels = Math.Max(1, known.Sum(line => line.TissuePixels));
        Width = (double)tissuePixels / known.Length;
        Strength = Array.ConvertAll(Composition.StrengthOnTissue(known, IonCount), sum => sum / tissuePixels);
    }

    /// <summary>The first pixel of the first line.</summary>
    public PixelReading Start { get; }

    public PixelReading End { get; }

    public int LastLine { get; }

    public int IonCount { get; }

    /// <summary>How many of the copied pixels were taken for tissue when they arrived.</summary>
    public int TissuePixels => _places.Length;

    /// <summary>The mean number of tissue pixels in a line.</summary>
    public double Width { get; }

    /// <summary>For each line, and each quarter along the lines, which of the tissue pixels lie in it.</summary>
    public bool[][] Parts => field ??= Divide();

    /// <summary>The line of each matrix-only pixel.</summary>
    public int[] MarginLines { get; }

    /// <summary>Each ion's mean square root over the tissue pixels.</summary>
    public float[] Strength { get; }

    public ReadOnlySpan<float> TissueIons(int pixel) => _ions.AsSpan(pixel * IonCount, IonCount);

    public ReadOnlySpan<float> MarginIons(int pixel) => TissueIons(TissuePixels + pixel);

    private bool[][] Divide()
    {
        var positions = _places.Select(place => place.Along).Order().ToArray();
        var bounds = Enumerable.Range(1, Stretches - 1).Select(i => positions[i * positions.Length / Stretches]).ToArray();
        var stretches = Array.ConvertAll(_places, place => bounds.Count(bound => bound <= place.Along));
        return
        [
            .. stretches.Distinct().Select(stretch => Array.ConvertAll(stretches, each => each == stretch)),
            .. _places.Select(place => place.Line).Distinct().Select(line => Array.ConvertAll(_places, place => place.Line == line)),
        ];
    }

    private static List<(Line Line, int Index)> TissueOf(Line[] lines)
    {
        var tissue = new List<(Line, int)>(lines.Sum(line => line.TissuePixels));
        foreach (var line in lines)
        {
            for (var i = 0; i < line.Count; i++)
            {
                if (line[i].IsTissue)
                {
                    tissue.Add((line, i));
                }
            }
        }

        return tissue;
    }

    private static IEnumerable<int> MarginOf(Line line)
    {
        var inward = Enumerable.Range(0, Math.Min(MarginPixels, line.Count / 2));
        return inward.TakeWhile(i => !line[i].IsTissue)
            .Concat(inward.Select(i => line.Count - 1 - i).TakeWhile(i => !line[i].IsTissue))
            .Where(i => line[i].MatrixSignal > 0);
    }

    private static List<(Line Line, int Index)> Thin(List<(Line Line, int Index)> all, int most) =>
        all.Count <= most ? all : [.. Enumerable.Range(0, most).Select(i => all[(int)((long)i * all.Count / most)])];
}
