using System.Runtime.InteropServices;

namespace MsiMonitor.Analysis.Peaks;

/// <summary>
/// The baseline and the noise of a profile. Both are estimated in blocks of 3% of m/z and interpolated between them. That is 15 peak
/// widths at a resolving power of 500 and more at any better one, so no peak width need be known, yet it follows a MALDI baseline.
/// </summary>
internal sealed class Background
{
    private const double BlockShare = 0.03;
    private const int MinBlockPoints = 64;
    private const int Passes = 3;

    private readonly List<Block> _blocks = [];
    private readonly BlockStatistics _statistics = new();
    private readonly List<double> _noises = [];

    /// <summary>The median of the blocks' noise; 0 if the data hold none.</summary>
    public double TypicalNoise { get; private set; }

    /// <summary>Subtracts the baseline from <paramref name="signal"/> in place.</summary>
    public void Subtract(ReadOnlySpan<double> mz, Span<double> signal, ReadOnlySpan<bool> gapAfter)
    {
        Divide(mz);
        var blocks = CollectionsMarshal.AsSpan(_blocks);
        foreach (ref var block in blocks)
        {
            var range = block.Start..block.End;
            block.IsFloored = _statistics.TryMeasureFloored(mz[range], signal[range], gapAfter[range], out block.Level, out block.Noise);
        }

        // On a slope, the spread of a block is mostly slope. Each pass sees a flatter signal, and so tells peaks from noise better.
        for (var pass = 0; pass < Passes; pass++)
        {
            foreach (ref var block in blocks)
            {
                (block.Level, block.Noise) = block.IsFloored
                    ? (pass == 0 ? block.Level : 0, block.Noise)
                    : _statistics.Measure(signal[block.Start..block.End], isLevelled: pass > 0);
            }

            SubtractLevels(blocks, signal);
        }

        PoolNoise(blocks);
    }

    /// <summary>The standard deviation of the noise at a sample.</summary>
    /// <param name="block">Where to start looking, which makes a walk in ascending order linear. Start with 0.</param>
    public double NoiseAt(int index, ref int block)
    {
        while (index >= _blocks[block].End)
        {
            block++;
        }

        return _blocks[block].PooledNoise;
    }

    private static void SubtractLevels(ReadOnlySpan<Block> blocks, Span<double> signal)
    {
        // The first and last lines run on to the ends of the spectrum, where a decaying baseline is steepest.
        for (var i = 0; i < Math.Max(1, blocks.Length - 1); i++)
        {
            var (left, right) = (blocks[i], blocks[Math.Min(i + 1, blocks.Length - 1)]);
            var slope = blocks.Length == 1 ? 0 : (right.Level - left.Level) / (right.Centre - left.Centre);
            var (start, end) = (i == 0 ? 0 : (int)left.Centre, i >= blocks.Length - 2 ? signal.Length : (int)right.Centre);
            for (var j = start; j < end; j++)
            {
                // Where the instrument has removed the baseline, a neighbouring block's is not carried in.
                var own = j < left.End ? left : right;
                signal[j] -= own.IsFloored ? own.Level : left.Level + (slope * (j - left.Centre));
            }
        }
    }

    private void Divide(ReadOnlySpan<double> mz)
    {
        _blocks.Clear();
        for (var start = 0; start < mz.Length;)
        {
            var found = mz[start..].BinarySearch(mz[start] * (1 + BlockShare));
            var length = Math.Max(MinBlockPoints, found < 0 ? ~found : found);
            var end = mz.Length - start < length + (length / 2) ? mz.Length : start + length;
            _blocks.Add(new Block { Start = start, End = end });
            start = end;
        }
    }

    /// <summary>
    /// One block's estimate is too uncertain for a threshold, and is too high where peaks crowd: take the median of five.
    /// </summary>
    private void PoolNoise(Span<Block> blocks)
    {
        for (var i = 0; i < blocks.Length; i++)
        {
            // The window narrows towards the ends, so that it stays centred where the noise falls with the baseline.
            var reach = Math.Min(2, Math.Min(i, blocks.Length - 1 - i));
            blocks[i].PooledNoise = MedianNoise(reach > 0 ? blocks[(i - reach)..(i + reach + 1)] : blocks.Slice(i, 1));
        }

        TypicalNoise = MedianNoise(blocks);
    }

    private double MedianNoise(ReadOnlySpan<Block> blocks)
    {
        _noises.Clear();
        foreach (var block in blocks)
        {
            _noises.Add(block.Noise);
        }

        _noises.Sort();
        return _noises[_noises.Count / 2];
    }

    private struct Block
    {
        public int Start;
        public int End;
        public bool IsFloored;
        public double Level;
        public double Noise;
        public double PooledNoise;

        public readonly double Centre => (Start + End - 1) / 2.0;
    }
}
