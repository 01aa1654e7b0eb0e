namespace MsiMonitor.Checks.Raster;

/// <summary>The total ion current to expect at each place along a line, going by the line before.</summary>
/// <param name="darkRatio">The share of a line's bright pixels below which its ends count as dark.</param>
internal sealed class ExpectedSignal(double darkRatio)
{
    private const int RememberedLines = 10;

    private readonly Queue<(int LitPixels, bool HasDarkEnd)> _lines = [];
    private Dictionary<long, double> _byPlace = [];
    private double _elsewhere;

    /// <summary>The most pixels with signal in any of the last lines.</summary>
    public int LitWidth { get; private set; }

    /// <summary>Whether most of the last lines began or ended without signal, as when no matrix ion lies in the mass range.</summary>
    public bool HasDarkSurroundings { get; private set; }

    /// <summary>0 where nothing is expected.</summary>
    public double At(long along) => _byPlace.GetValueOrDefault(along, _elsewhere);

    /// <summary>Learns from a finished line. Spectra from index <paramref name="before"/> on are suspect, and their places keep their old values.</summary>
    public void Learn(Line line, int before)
    {
        if (line[0].Index >= before)
        {
            return;
        }

        // The median of three, so that one hole or one crystal is not expected again.
        double Around(int i)
        {
            var (a, b, c) = (line[Math.Max(i - 1, 0)].Tic, line[i].Tic, line[Math.Min(i + 1, line.Count - 1)].Tic);
            return Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
        }

        var byPlace = new Dictionary<long, double>(line.Count);
        for (var i = 0; i < line.Count; i++)
        {
            byPlace[line[i].Along] = line[i].Index < before ? Around(i) : At(line[i].Along);
        }

        double[] levels = [.. byPlace.Values];
        (_byPlace, _elsewhere) = (byPlace, Robust.QuantileInPlace(levels, 0.25));
        var dark = darkRatio * Robust.QuantileInPlace(levels, 0.9);
        _lines.Enqueue((levels.Count(level => level > 0), Math.Min(Around(Math.Min(1, line.Count - 1)), Around(Math.Max(0, line.Count - 2))) <= dark));
        if (_lines.Count > RememberedLines)
        {
            _lines.Dequeue();
        }

        LitWidth = _lines.Max(each => each.LitPixels);
        HasDarkSurroundings = 2 * _lines.Count(each => each.HasDarkEnd) > _lines.Count;
    }
}
