using MsiMonitor.Checks.Ions;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Texture;

/// <summary>
/// Gathers the run's texture in blocks of lines, so that a block which turns out to be background can be taken out again.
/// </summary>
internal sealed class TextureHistory(RecentLines lines, IonCatalogue catalogue)
{
    private const int BlockLines = 8;
    private const int MinPixels = 8;

    /// <summary>Beyond this the two oldest merge. By then it is known whether they were tissue.</summary>
    private const int MaxBlocks = 32;

    private readonly List<Block> _blocks = [];
    private RunTexture? _whole;

    /// <summary>Null before any line has crossed tissue.</summary>
    public RunTexture? Whole => _whole ??= _blocks.FindAll(block => block.IsTissue) is [_, ..] blocks ? Total(blocks) : null;

    /// <summary>Call when the current line has ended.</summary>
    public void AddLine()
    {
        var line = lines.Current;
        if (line.Kind == LineKind.Batch || line.IsDark || line.IonCount == 0 || line.TissuePixels < MinPixels)
        {
            return;
        }

        if (_blocks is not [.., { Lines: < BlockLines, IsTissue: true }])
        {
            _blocks.Add(new Block(Onset.At(line[0])));
        }

        var block = _blocks[^1];
        block.Sums.Add(lines.LastAdjacent((2 * TextureSums.StreakLag) + 1));
        (block.Width, block.Probes) = line.TissuePixels > block.Width ? (line.TissuePixels, line.Probes()) : (block.Width, block.Probes);
        (block.Lines, _whole) = (block.Lines + 1, null);
        if (_blocks.Count > MaxBlocks)
        {
            if (_blocks is [{ IsTissue: true } first, { IsTissue: true } second, ..])
            {
                first.Sums.Add(second.Sums);
                first.Lines += second.Lines;
            }

            _blocks.RemoveAt(_blocks[0].IsTissue ? 1 : 0);
        }
    }

    public void Revise(Func<Signature[], bool> isStillTissue)
    {
        _blocks.ForEach(block => block.IsTissue = isStillTissue(block.Probes));
        _whole = null;
    }

    private RunTexture Total(List<Block> blocks)
    {
        var sums = new TextureSums();
        blocks.ForEach(block => sums.Add(block.Sums));
        return new RunTexture(sums, catalogue.Ions, blocks.Sum(block => block.Lines), blocks[0].Start);
    }

    private sealed class Block(Onset start)
    {
        public Onset Start => start;

        public TextureSums Sums { get; } = new();

        public int Lines { get; set; }

        public bool IsTissue { get; set; } = true;

        /// <summary>Of its widest line, as are the <see cref="Probes"/>.</summary>
        public int Width { get; set; }

        public Signature[] Probes { get; set; } = [];
    }
}
