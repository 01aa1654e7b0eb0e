using System.Runtime.InteropServices;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Section;

/// <summary>The whole run's signal and signatures by position. Cells merge as the run spreads, so its size is bounded.</summary>
internal sealed class SlideMap
{
    private const int MaxSide = 1024;

    /// <summary>Cells are kept in square blocks of 2 to this power a side, most of which are read at once by their totals.</summary>
    private const int BlockBits = 4, BlockSide = 1 << BlockBits;

    private Dictionary<Pixel, Block> _blocks = [];
    private Pixel _min = new(int.MaxValue, int.MaxValue);
    private Pixel _max = new(int.MinValue, int.MinValue);

    /// <summary>A cell spans 2 to this power of positions.</summary>
    private int _level;

    /// <summary>How many have been taken. A block from before the latest belongs to it, and is copied before it changes.</summary>
    private int _snapshots;

    public void Add(in PixelReading pixel, bool ionsAreTracked)
    {
        _min = new(Math.Min(_min.X, pixel.Pixel.X), Math.Min(_min.Y, pixel.Pixel.Y));
        _max = new(Math.Max(_max.X, pixel.Pixel.X), Math.Max(_max.Y, pixel.Pixel.Y));
        while (Math.Max(Span(_min.X, _max.X), Span(_min.Y, _max.Y)) > MaxSide)
        {
            var finer = _blocks;
            (_blocks, _level) = ([], _level + 1);
            foreach (var (position, cell) in finer.Values.SelectMany(block => block.Measured()))
            {
                Merge(new(position.X >> 1, position.Y >> 1), cell);
            }
        }

        var signal = new Cell((float)pixel.Tic, 1, (float)pixel.MatrixSignal, ionsAreTracked ? 1 : 0);
        Merge(CellOf(pixel.Pixel), signal with { Spectrum = pixel.Index });
    }

    /// <summary>Stores the signatures of a line whose pixels have been added. A cell of several pixels keeps the last one's.</summary>
    public void Describe(Line line)
    {
        for (var i = 0; i < line.Signatures.Length; i++)
        {
            Merge(CellOf(line[i].Pixel), new Cell { Spectrum = line[i].Index, Signature = line.Signatures[i], IsDescribed = true });
        }
    }

    /// <summary>
    /// The mean total ion current and the label of each cell as they are now, or null before the first pixel. Any thread may have it
    /// drawn later.
    /// </summary>
    public Lazy<TicImage>? SnapshotTic(PixelLabeller labeller)
    {
        if (_blocks.Count == 0)
        {
            return null;
        }

        var (first, step, blocks) = (CellOf(_min), 1 << _level, _blocks.Values.ToArray());
        var (width, height, origin) = ((int)Span(_min.X, _max.X), (int)Span(_min.Y, _max.Y), PositionOf(first));
        _snapshots++;
        return new(() =>
        {
            var image = new IonImage(width, height) { Origin = origin };
            var labels = new PixelLabel[image.Values.Length];
            foreach (var (position, cell) in blocks.SelectMany(block => block.Measured()))
            {
                var at = ((position.Y - first.Y) * width) + (position.X - first.X);
                image.Values[at] = cell.Tic / cell.Pixels;
                labels[at] = cell.IsDescribed ? labeller.LabelOf(cell.Signature, cell.Spectrum, cell.Tic == 0) : PixelLabel.NotMeasured;
            }

            return new TicImage(image, step) { Labels = labels };
        });
    }

    /// <summary>The mean matrix signal in the corner triangles over that elsewhere; null if either part has none.</summary>
    /// <param name="legs">None for the default, one for all corners, or top left, top right, bottom left, bottom right.</param>
    public double? CornerMatrixRatio(double[] legs)
    {
        CornerLegs Legs(int corner) => new(legs[corner % legs.Length], legs[corner % legs.Length]);

        var corners = new CornerTriangles(PositionOf(CellOf(_min)), _max);
        if (legs.Length > 0)
        {
            corners = corners with { TopLeft = Legs(0), TopRight = Legs(1), BottomLeft = Legs(2), BottomRight = Legs(3) };
        }

        var (inside, outside) = (default(RunningMean), default(RunningMean));
        foreach (var block in _blocks.Values)
        {
            // A triangle that holds any cell of a block holds the one nearest to its corner.
            var (low, high) = (PositionOf(block.Low), PositionOf(block.High));
            if (!corners.Contains(low) && !corners.Contains(high) && !corners.Contains(new(low.X, high.Y))
                && !corners.Contains(new(high.X, low.Y)))
            {
                outside.Add(block.Matrix, block.WithIons);
                continue;
            }

            foreach (var (position, cell) in block.Measured())
            {
                (corners.Contains(PositionOf(position)) ? ref inside : ref outside).Add(cell.Matrix, cell.WithIons);
            }
        }

        return inside.Over(outside);
    }

    private long Span(int low, int high) => (long)(high >> _level) - (low >> _level) + 1;

    private Pixel CellOf(Pixel position) => new(position.X >> _level, position.Y >> _level);

    private Pixel PositionOf(Pixel cell) => new(cell.X << _level, cell.Y << _level);

    private void Merge(Pixel position, Cell added)
    {
        var origin = new Pixel(position.X & -BlockSide, position.Y & -BlockSide);
        ref var block = ref CollectionsMarshal.GetValueRefOrAddDefault(_blocks, origin, out _);
        block = (block ?? new Block(origin, position)).After(_snapshots);
        block.Add(position, added);
    }

    private readonly record struct Cell(float Tic, int Pixels, float Matrix, int WithIons)
    {
        public int Spectrum { get; init; }

        public Signature Signature { get; init; }

        /// <summary>False until its line has been measured.</summary>
        public bool IsDescribed { get; init; }

        public static Cell operator +(Cell a, Cell b) => (b.IsDescribed || !a.IsDescribed ? b : a) with
        {
            Tic = a.Tic + b.Tic,
            Pixels = a.Pixels + b.Pixels,
            Matrix = a.Matrix + b.Matrix,
            WithIons = a.WithIons + b.WithIons,
        };
    }

    private sealed class Block(Pixel origin, Pixel first)
    {
        private Cell[] _cells = new Cell[BlockSide * BlockSide];
        private int _snapshots;

        /// <summary>With <see cref="High"/>, bounds the cells that were measured.</summary>
        public Pixel Low { get; private set; } = first;

        public Pixel High { get; private set; } = first;

        public double Matrix { get; private set; }

        public int WithIons { get; private set; }

        /// <summary>The block as it may be changed once so many snapshots have been taken.</summary>
        public Block After(int snapshots)
        {
            if (snapshots == _snapshots)
            {
                return this;
            }

            var copy = (Block)MemberwiseClone();
            (copy._cells, copy._snapshots) = ([.. _cells], snapshots);
            return copy;
        }

        public void Add(Pixel position, Cell added)
        {
            _cells[((position.Y - origin.Y) << BlockBits) + position.X - origin.X] += added;
            Low = new(Math.Min(Low.X, position.X), Math.Min(Low.Y, position.Y));
            High = new(Math.Max(High.X, position.X), Math.Max(High.Y, position.Y));
            (Matrix, WithIons) = (Matrix + added.Matrix, WithIons + added.WithIons);
        }

        public IEnumerable<(Pixel Position, Cell Cell)> Measured()
        {
            for (var i = 0; i < _cells.Length; i++)
            {
                if (_cells[i].Pixels > 0)
                {
                    yield return (new(origin.X + (i % BlockSide), origin.Y + (i >> BlockBits)), _cells[i]);
                }
            }
        }
    }
}
