using MsiMonitor.Checks.Ions;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Texture;

/// <summary>Gathers the run's texture in blocks of lines, so that a block which turns out to be background can be taken out again.</summary>
internal sealed class TextureHistory(RecentLines lines, IonCatalogue catalogue)
{
    private const int BlockLines = 8;
    private const int MinPixels = 8;

    /// <summary>Beyond this the two oldest merge. By then it is known whether they were tissue.</summary>
    private const int MaxBlocks = 32;

    private readonly List<Block> _blocks = [];
    private RunTexture? _whole;

    /// <summary>Null before any line has crossed tissue.</summary>
    public RunTexture? Whole => _whole ??= _blocks is [var first, ..] ? Total(first.Start) : null;

    /// <summary>Call when the current line has ended.</summary>
    public void AddLine()
    {
        var line = lines.Current;
        if (line.Kind == LineKind.Batch || line.IsDark || line.IonCount == 0 || line.TissuePixels < MinPixels)
        {
            return;
        }

        if (_blocks is not [.., { Lines: < BlockLines }])
        {
            _blocks.Add(new Block(Onset.At(line[0])));
        }

        var block = _blocks[^1];
        block.Sums.Add(lines.LastAdjacent((2 * TextureSums.StreakLag) + 1));
        (block.Width, block.Probes) = line.TissuePixels > block.Width ? (line.TissuePixels, line.Probes()) : (block.Width, block.Probes);
        (block.Lines, _whole) = (block.Lines + 1, null);
        if (_blocks.Count > MaxBlocks)
        {
            _blocks[0].Sums.Add(_blocks[1].Sums);
            _blocks[0].Lines += _blocks[1].Lines;
            _blocks.RemoveAt(1);
        }
    }

    public void Revise(Func<Signature[], bool> isStillTissue) =>
        _whole = _blocks.RemoveAll(block => !isStillTissue(block.Probes)) > 0 ? null : _whole;

    private RunTexture Total(Onset start)
    {
        var sums = new TextureSums();
        _blocks.ForEach(block => sums.Add(block.Sums));
        return new RunTexture(sums, catalogue.Ions, _blocks.Sum(block => block.Lines), start);
    }

    private sealed class Block(Onset start)
    {
        public Onset Start => start;

        public TextureSums Sums { get; } = new();

        public int Lines { get; set; }

        /// <summary>Of its widest line, as are the <see cref="Probes"/>.</summary>
        public int Width { get; set; }

        public Signature[] Probes { get; set; } = [];
    }
}
