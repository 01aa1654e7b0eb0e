using MsiMonitor.Checks.Ions;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Signal;

/// <summary>A bounded, evenly spread copy of some lines' pixels, which can outlive the lines.</summary>
internal sealed class PixelSample
{
    private const int MaxPixels = 256;

    /// <summary>So many pixels at each end of a line may stand for the bare matrix. Holes and dim tissue further in may not.</summary>
    private const int MarginPixels = 8;

    private readonly float[] _ions;

    public PixelSample(IEnumerable<Line> lines)
    {
        Line[] known = [.. lines];
        (Start, End, LastLine) = (known[0][0], known[^1].Pixels[^1], known[^1].Number);

        // The few lines from before the main ions were found would otherwise hide those ions from the whole sample.
        known = Array.FindAll(known, line => 2 * line.IonCount > known[^1].IonCount || line == known[^1]);
        IonCount = known[0].IonCount;
        var tissue = Thin(known.SelectMany(line => Enumerable.Range(0, line.Count).Where(i => line[i].IsTissue).Select(i => (line, i))));
        var margin = Thin(known.SelectMany(line => MarginOf(line).Select(i => (line, i))));
        Tissue = [.. tissue.Select(each => (each.Line.Number, each.Line[each.Index].Along))];
        MarginLines = [.. margin.Select(each => each.Line.Number)];
        _ions = new float[(tissue.Length + margin.Length) * IonCount];
        Strength = new float[IonCount];
        foreach (var (row, (line, index)) in tissue.Concat(margin).Index())
        {
            line.Ions(index)[..IonCount].CopyTo(_ions.AsSpan(row * IonCount));
        }

        for (var i = 0; i < tissue.Length; i++)
        {
            Composition.Accumulate(TissueIons(i), Strength);
        }
    }

    /// <summary>The first pixel of the first line.</summary>
    public PixelReading Start { get; }

    public PixelReading End { get; }

    public int LastLine { get; }

    public int IonCount { get; }

    public (int Line, long Along)[] Tissue { get; }

    /// <summary>The line of each matrix-only pixel.</summary>
    public int[] MarginLines { get; }

    /// <summary>Each ion's summed square roots over the tissue pixels.</summary>
    public float[] Strength { get; }

    public ReadOnlySpan<float> TissueIons(int pixel) => _ions.AsSpan(pixel * IonCount, IonCount);

    public ReadOnlySpan<float> MarginIons(int pixel) => TissueIons(Tissue.Length + pixel);

    /// <summary>The indices of the matrix ions that both samples know.</summary>
    public int[] MatrixIonsSharedWith(PixelSample other, IReadOnlyList<TrackedIon> ions) =>
        [.. Enumerable.Range(0, Math.Min(IonCount, other.IonCount)).Where(ion => ions[ion].IsMatrix)];

    private static IEnumerable<int> MarginOf(Line line)
    {
        var inward = Enumerable.Range(0, Math.Min(MarginPixels, line.Count / 2));
        return inward.TakeWhile(i => !line[i].IsTissue)
            .Concat(inward.Select(i => line.Count - 1 - i).TakeWhile(i => !line[i].IsTissue))
            .Where(i => line[i].MatrixSignal > 0);
    }

    private static (Line Line, int Index)[] Thin(IEnumerable<(Line Line, int Index)> pixels)
    {
        var all = pixels.ToArray();
        return all.Length <= MaxPixels ? all : [.. Enumerable.Range(0, MaxPixels).Select(i => all[(int)((long)i * all.Length / MaxPixels)])];
    }
}
