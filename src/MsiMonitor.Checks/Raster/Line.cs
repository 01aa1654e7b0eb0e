using System.Runtime.InteropServices;

namespace MsiMonitor.Checks.Raster;

/// <summary>How a line lies to the one before it.</summary>
internal enum LineKind
{
    /// <summary>The pixels follow no raster, so this is only a batch of consecutive ones.</summary>
    Batch,
    FirstOfRegion,
    Adjacent,
}

/// <summary>One raster line, horizontal or vertical, with its pixels in acquisition order, their tracked ions and their labels.</summary>
/// <param name="ionCount">How many ions were tracked when the line began. Later ones are unknown here, not zero.</param>
internal sealed class Line(int number, LineKind kind, int ionCount, int expectedLength)
{
    private const int ProbeCount = 9;

    private readonly List<PixelReading> _pixels = new(expectedLength);
    private readonly List<float> _ions = new(expectedLength * ionCount);
    private bool[] _isTissue = [];
    private IonTotals? _onTissue;
    private IonTotals? _beside;

    /// <summary>Counts from 1 through the whole run.</summary>
    public int Number => number;

    public LineKind Kind => kind;

    public int IonCount => ionCount;

    public IReadOnlyList<PixelReading> Pixels => _pixels;

    public int Count => _pixels.Count;

    /// <summary>One for each pixel that had arrived when the line was last measured.</summary>
    public Signature[] Signatures { get; set; } = [];

    public int TissuePixels { get; private set; }

    /// <summary>Whether the signal had stopped, so that its labels are only those of the line before.</summary>
    public bool IsDark { get; set; }

    /// <summary>The logarithm of its gain, or of the last that could be measured. It is good for comparing lines a few apart.</summary>
    public double Gain { get; set; }

    public long Low => Math.Min(this[0].Along, this[Count - 1].Along);

    public long High => Math.Max(this[0].Along, this[Count - 1].Along);

    /// <summary>+1 or -1 as positions rise or fall along the line; 0 while it has one pixel.</summary>
    public int Direction => Math.Sign(this[Count - 1].Along - this[0].Along);

    public ref readonly PixelReading this[int i] => ref CollectionsMarshal.AsSpan(_pixels)[i];

    public ReadOnlySpan<float> Ions(int i) => CollectionsMarshal.AsSpan(_ions).Slice(i * ionCount, ionCount);

    public bool IsTissue(int i) => i < _isTissue.Length && _isTissue[i];

    public bool IsBackground(int i) => i < _isTissue.Length && !_isTissue[i];

    public IonTotals Totals(bool onTissue) => onTissue ? _onTissue ??= Sum(true) : _beside ??= Sum(false);

    public void Add(in PixelReading pixel, ReadOnlySpan<float> ions)
    {
        _pixels.Add(pixel);
        _ions.AddRange(ions);
    }

    public void Label(Converter<Signature, bool> isTissue)
    {
        var labels = Array.ConvertAll(Signatures, isTissue);
        if (!labels.AsSpan().SequenceEqual(_isTissue))
        {
            (_isTissue, TissuePixels, _onTissue, _beside) = (labels, labels.AsSpan().Count(true), null, null);
        }
    }

    /// <summary>The indices of the pixels with a label, thinned evenly to at most <paramref name="most"/>.</summary>
    public int[] Indices(bool onTissue, int most = int.MaxValue)
    {
        var all = onTissue ? TissuePixels : _isTissue.Length - TissuePixels;
        var chosen = new int[Math.Min(all, most)];
        for (int i = 0, seen = 0, next = 0; next < chosen.Length; i++)
        {
            if (_isTissue[i] == onTissue && seen++ == (long)next * all / chosen.Length)
            {
                chosen[next++] = i;
            }
        }

        return chosen;
    }

    /// <summary>A few of the tissue pixels. Kept with a figure, they tell later whether it was really taken on tissue.</summary>
    public Signature[] Probes() => Array.ConvertAll(Indices(onTissue: true, ProbeCount), i => Signatures[i]);

    /// <summary>The index of the pixel at a position, or -1 if none was measured there.</summary>
    public int IndexAt(long along)
    {
        var direction = Direction < 0 ? -1 : 1;

        // Positions are strictly monotonic, so the index is at most this, and exactly this in a line without gaps.
        var (low, high) = (0, (int)Math.Clamp((along - this[0].Along) * direction, -1, Count - 1));
        for (var probe = high; low <= high; probe = (low + high) / 2)
        {
            var miss = (this[probe].Along - along) * direction;
            if (miss == 0)
            {
                return probe;
            }

            (low, high) = miss < 0 ? (probe + 1, high) : (low, probe - 1);
        }

        return -1;
    }

    private IonTotals Sum(bool onTissue)
    {
        var pixels = Indices(onTissue);
        var totals = new IonTotals(new float[ionCount], new float[ionCount]);
        foreach (var i in pixels)
        {
            totals.Add(Ions(i), 1f / pixels.Length);
        }

        return totals;
    }
}
