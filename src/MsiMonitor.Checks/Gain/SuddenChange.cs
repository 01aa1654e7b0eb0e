using System.Runtime.InteropServices;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Gain;

/// <summary>
/// Tells a step of the gain from a straight end of the section, before the line has labels. Both dim all the tissue at once, but only
/// a step takes the background along.
/// </summary>
internal static class SuddenChange
{
    private const double LeastChange = 0.45;
    private const double Certainty = 4;

    /// <summary>The logarithm of the change of the total ion current from one line to the next; 0 unless it is large and certain.</summary>
    /// <param name="backgroundTic">What the run's background has given, if it has any.</param>
    public static double Between(Line before, Line line, double? backgroundTic)
    {
        var (all, beside) = (new List<double>(line.Count), new List<double>());
        for (var i = 0; i < line.Count; i++)
        {
            if (before.IndexAt(line[i].Along) is >= 0 and var j && Math.Min(line[i].TrackedSignal, before[j].TrackedSignal) > 0)
            {
                all.Add(Math.Log(line[i].Tic / before[j].Tic));
                if (before.IsBackground(j))
                {
                    beside.Add(all[^1]);
                }
            }
        }

        if (all.Count < 2 * LineComparer.MinPixels)
        {
            return 0;
        }

        var change = LineChange.Of(CollectionsMarshal.AsSpan(all), [.. Enumerable.Repeat(1.0, all.Count)], repeats: 1);
        var shared = beside.Count >= LineComparer.MinPixels / 2 ? LineChange.NoMoreThan(change.Value, CollectionsMarshal.AsSpan(beside), 1)
            : line.Pixels.MedianOf(pixel => pixel.Tic) is { } tic && Math.Abs(Math.Log(tic / backgroundTic ?? 0)) < Math.Log(2) ? 0
            : change.Value;
        return Math.Abs(shared) >= Math.Max(LeastChange, Certainty * change.Error) && shared == change.Value ? shared : 0;
    }
}
