using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Detectors;

/// <summary>The total ion current to expect at each place along a line, going by the line before.</summary>
/// <param name="darkRatio">The share of a line's bright pixels below which its ends count as dark.</param>
internal sealed class ExpectedSignal(double darkRatio)
{
    /// <summary>Noise alone now and then leaves fewer peaks than this in a spectrum.</summary>
    public const int SurePeaks = 3;

    private const int RememberedLines = 40;
    private const int RecentLineCount = 10;

    private readonly Queue<(int Lit, int LitTissue, bool HasDarkEnd, bool HasEmptyEnd)> _lines = [];
    private Dictionary<long, double> _byPlace = [];
    private Dictionary<long, double> _measured = [];
    private double _elsewhere;
    private int _mostPeaks;

    /// <summary>Whether most of the last lines began or ended without signal, as when no matrix ion lies in the mass range.</summary>
    public bool HasDarkEnds =>
        2 * _lines.TakeLast(RecentLineCount).Count(line => line.HasDarkEnd) > Math.Min(_lines.Count, RecentLineCount);

    /// <summary>Whether many of the lines began and ended with next to no peak.</summary>
    public bool HasEmptyEnds => _lines.Count(line => line.HasEmptyEnd) > _lines.Count / 3;

    /// <summary>How many pixels of a line have lately had signal, at most.</summary>
    public int LitWidth => _lines.TakeLast(RecentLineCount).Max(line => (int?)line.Lit) ?? 0;

    /// <summary>The same for the tissue alone, in up to 40 lines.</summary>
    public int TissueWidth(int lines = RememberedLines) => _lines.TakeLast(lines).Max(line => (int?)line.LitTissue) ?? 0;

    /// <summary>0 where nothing is expected.</summary>
    public double At(long along) => _byPlace.GetValueOrDefault(along, _elsewhere);

    /// <summary>Learns from a finished line. Spectra from index <paramref name="before"/> on are suspect, and are ignored.</summary>
    public void Learn(Line line, int before)
    {
        if (line[0].Index >= before)
        {
            return;
        }

        _mostPeaks = Math.Max(_mostPeaks, line.Pixels.Max(pixel => pixel.Peaks));
        double Signal(int i) => line[i].Peaks >= Math.Min(SurePeaks, _mostPeaks / 4) ? line[i].Tic : 0;

        // The median of three, so that one hole or one crystal is not expected again.
        double Around(int i) => Robust.MedianOfThree(Signal(Math.Max(i - 1, 0)), Signal(i), Signal(Math.Min(i + 1, line.Count - 1)));

        // A suspect place takes the value of the line before, and never an older one: a tapering section has such places in every line.
        var (byPlace, measured, litTissue) = (new Dictionary<long, double>(line.Count), new Dictionary<long, double>(line.Count), 0);
        for (var i = 0; i < line.Count; i++)
        {
            var (along, level) = (line[i].Along, Around(i));
            (measured[along], byPlace[along]) = (level, line[i].Index < before ? level : _measured.GetValueOrDefault(along, _elsewhere));
            litTissue += level > 0 && line.IsTissue(i) ? 1 : 0;
        }

        double[] levels = [.. byPlace.Values];
        (_byPlace, _measured, _elsewhere) = (byPlace, measured, Robust.QuantileInPlace(levels, 0.25));
        var dark = darkRatio * Robust.QuantileInPlace(levels, 0.9);
        var dimmerEnd = Math.Min(Around(Math.Min(1, line.Count - 1)), Around(Math.Max(0, line.Count - 2)));
        _lines.Enqueue((levels.Count(level => level > 0), litTissue, dimmerEnd <= dark, Signal(0) + Signal(line.Count - 1) == 0));
        if (_lines.Count > RememberedLines)
        {
            _lines.Dequeue();
        }
    }
}
