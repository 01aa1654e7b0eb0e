using System.Runtime.InteropServices;

namespace MsiMonitor.Spectra;

/// <summary>
/// Notes positions that a file gives twice for one kind of spectrum.
/// One bit a pixel, in blocks of 8 x 8, so that any origin and outline is cheap.
/// </summary>
internal sealed class VisitedPixels(NoteTally notes)
{
    private readonly Dictionary<(int, int, int), ulong> _blocks = [];

    public void Visit(Pixel pixel, ScanKind kind = default)
    {
        var layer = (kind.MsLevel << 2) | (int)kind.Polarity;
        ref var block = ref CollectionsMarshal.GetValueRefOrAddDefault(_blocks, (pixel.X >> 3, pixel.Y >> 3, layer), out _);
        var bit = 1UL << (((pixel.Y & 7) << 3) | (pixel.X & 7));
        if ((block & bit) != 0)
        {
            notes.Count("the position repeats an earlier one; each is read as a spectrum of its own");
        }

        block |= bit;
    }
}
