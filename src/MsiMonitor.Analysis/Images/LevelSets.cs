using System.Numerics.Tensors;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Images;

/// <summary>
/// The level-sets measure of chaos that METASPACE uses: 1 minus the pieces an image falls into for each non-zero pixel, averaged
/// over 30 thresholds. High is good.
/// </summary>
/// <remarks>
/// Dilating and eroding commute with thresholding, so both are done once, on each pixel's count of thresholds passed.
/// </remarks>
internal static class LevelSets
{
    private const int Levels = 30;

    private static readonly double[] Thresholds = [.. Enumerable.Range(0, Levels + 1).Select(k => (double)k / Levels)];

    /// <summary>Null if the image is constant or empty.</summary>
    public static double? Of(IonImage image)
    {
        using var scaled = new Scratch<double>(image.Values.Length);
        if (!UnitScale.TryApply(image.Values, scaled.Span))
        {
            return null;
        }

        // A frame one pixel wide stands for the outside, and turns every neighbour into a fixed offset.
        var stride = image.Width + 2;
        using var levels = new Scratch<byte>(stride * (image.Height + 2));
        for (var y = 0; y < image.Height; y++)
        {
            CountThresholdsBelow(scaled.Span.Slice(y * image.Width, image.Width), levels.Span[(((y + 1) * stride) + 1)..]);
        }

        var nonZero = levels.Span.Length - levels.Span.Count((byte)0);
        using var dilated = new Scratch<byte>(levels.Span.Length);
        DilateWithCross(levels.Span, stride, dilated.Span);
        FillFrame(dilated.Span, stride, Levels);
        ErodeWithSquare(dilated.Span, stride, levels.Span);
        FillFrame(levels.Span, stride, 0);
        return 1 - ((double)ConnectedPieces.SumOverLevels(levels.Span, stride) / Levels / nonZero);
    }

    private static void CountThresholdsBelow(ReadOnlySpan<double> values, Span<byte> levels)
    {
        for (var x = 0; x < values.Length; x++)
        {
            var k = double.ConvertToIntegerNative<int>(values[x] * Levels);
            levels[x] = (byte)(k + (values[x] > Thresholds[k] ? 1 : 0));
        }
    }

    private static void DilateWithCross(ReadOnlySpan<byte> framed, int stride, Span<byte> result)
    {
        var inner = result[stride..^stride];
        foreach (var offset in (ReadOnlySpan<int>)[-stride, -1, 0, 1, stride])
        {
            TensorPrimitives.Max(inner, framed.Slice(stride + offset, inner.Length), inner);
        }
    }

    private static void ErodeWithSquare(ReadOnlySpan<byte> framed, int stride, Span<byte> result)
    {
        var inner = result[(stride + 1)..^(stride + 1)];
        inner.Fill(Levels);
        for (var neighbour = 0; neighbour < 9; neighbour++)
        {
            TensorPrimitives.Min(inner, framed.Slice((neighbour / 3 * stride) + (neighbour % 3), inner.Length), inner);
        }
    }

    private static void FillFrame(Span<byte> framed, int stride, byte level)
    {
        framed[..stride].Fill(level);
        framed[^stride..].Fill(level);
        for (var start = stride; start < framed.Length; start += stride)
        {
            framed[start - 1] = framed[start] = level;
        }
    }
}
