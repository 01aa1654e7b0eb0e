using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MsiMonitor.Checks.Signal;

namespace MsiMonitor.Checks.Raster;

/// <summary>How a line lies to the one before it.</summary>
internal enum LineKind
{
    /// <summary>The pixels follow no raster, so this is only a batch of consecutive ones.</summary>
    Batch,
    FirstOfRegion,
    Adjacent,
}

/// <summary>One raster line, horizontal or vertical, with its pixels in acquisition order and their tracked ions.</summary>
/// <param name="ionCount">How many ions were tracked when the line began. Later ones are unknown here, not zero.</param>
internal sealed class Line(int number, LineKind kind, int ionCount, int expectedLength)
{
    private readonly List<PixelReading> _pixels = new(expectedLength);
    private readonly List<float> _ions = new(expectedLength * ionCount);
    private readonly float[] _tissueStrength = new float[ionCount];

    /// <summary>Counts from 1 through the whole run.</summary>
    public int Number => number;

    public LineKind Kind => kind;

    public int IonCount => ionCount;

    public IReadOnlyList<PixelReading> Pixels => _pixels;

    public int Count => _pixels.Count;

    public int TissuePixels { get; private set; }

    /// <summary>Each ion's summed square roots over the tissue pixels.</summary>
    public ReadOnlySpan<float> TissueStrength => _tissueStrength;

    /// <summary>Its brightness against the line beside it. Null until it is judged, or if there is no such line.</summary>
    public LineStep? Step { get; set; }

    public long Low => Math.Min(this[0].Along, this[Count - 1].Along);

    public long High => Math.Max(this[0].Along, this[Count - 1].Along);

    /// <summary>+1 or -1 as positions rise or fall along the line; 0 while it has one pixel.</summary>
    public int Direction => Math.Sign(this[Count - 1].Along - this[0].Along);

    public ref readonly PixelReading this[int i] => ref CollectionsMarshal.AsSpan(_pixels)[i];

    public ReadOnlySpan<float> Ions(int i) => CollectionsMarshal.AsSpan(_ions).Slice(i * ionCount, ionCount);

    public void Add(in PixelReading pixel, ReadOnlySpan<float> ions)
    {
        _pixels.Add(pixel);
        _ions.AddRange(ions);
        if (pixel.IsTissue)
        {
            Span<float> roots = stackalloc float[ionCount];
            TensorPrimitives.Sqrt(ions, roots);
            TensorPrimitives.Add(_tissueStrength, roots, _tissueStrength);
            TissuePixels++;
        }
    }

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
}
