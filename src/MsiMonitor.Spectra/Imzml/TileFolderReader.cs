using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Spectra.Imzml;

/// <summary>
/// Reads a folder of one run's tiles in the order of their numbers. An unusable tile, or a gap in the numbers,
/// is noted and stands as one damaged spectrum, since how many it held is unknown.
/// </summary>
internal sealed class TileFolderReader : SpectrumReader
{
    private const string UnusableTile = "a tile is unusable";
    private const string MissingTile = "a tile is missing";

    private readonly Tile[] _tiles;
    private readonly NoteTally _notes = new();
    private ImzmlReader? _current;
    private int _next;
    private int _expectedNumber = 1;

    private TileFolderReader(string folder, Tile[] tiles)
    {
        _tiles = tiles;
        Header = FirstHeader(folder) with { Name = tiles[0].Run };
    }

    public override RunHeader Header { get; }

    public override IReadOnlyList<string> Notes => _notes.ToSentences();

    public override double Progress => (_next - 1 + (_current?.Progress ?? 1)) / _tiles.Length;

    /// <summary>A folder that holds a single imzML pair and no tiles is taken to mean that pair.</summary>
    public static SpectrumReader Open(string folder, TilePattern pattern)
    {
        var files = Array.FindAll(InputFile.List(folder), TilePattern.IsImzml);
        var tiles = files.Select(file => pattern.TryMatch(file, out var run, out var number) ? new Tile(file, run, number) : null)
            .OfType<Tile>().OrderBy(tile => tile.Number).ToArray();
        var runs = tiles.Select(tile => tile.Run).Distinct(StringComparer.OrdinalIgnoreCase).ToArray();
        return (runs, files) switch
        {
            ([_], _) => new TileFolderReader(folder, tiles),
            ([], [var lone]) => ImzmlReader.Open(lone),
            ([], []) => throw new UnusableInputException(folder, $"the folder holds no tiles named {pattern} and no other imzML file"),
            ([], _) => throw new UnusableInputException(folder, $"the folder's imzML files are not tiles named {pattern}; name one file"),
            _ => throw new UnusableInputException(
                folder, $"the folder holds tiles of several runs, such as {runs[0]} and {runs[1]}; give each run its own folder"),
        };
    }

    public override bool Read(Spectrum spectrum)
    {
        try
        {
            while (_current?.Read(spectrum) != true)
            {
                CloseTile();
                if (_next == _tiles.Length)
                {
                    return false;
                }

                if (SkipGap())
                {
                    spectrum.MarkDamaged(MissingTile);
                    return true;
                }

                OpenTile();
            }
        }
        catch (UnusableInputException problem)
        {
            CloseTile();
            _notes.Add($"{Path.GetFileName(_tiles[_next - 1].Path)} is counted as one unreadable spectrum: {problem.Cause}.");
            spectrum.MarkDamaged(UnusableTile);
        }

        spectrum.Kind = spectrum.Kind.Assuming(Header.Polarity);
        return true;
    }

    public override void Dispose()
    {
        CloseTile();
        base.Dispose();
    }

    private bool SkipGap()
    {
        var (first, last) = (_expectedNumber, _tiles[_next].Number - 1);
        if (first > last)
        {
            return false;
        }

        _notes.Add($"{(first == last ? $"Tile {first} is" : $"Tiles {first} to {last} are")} missing, counted as one unreadable spectrum.");
        _expectedNumber = last + 1;
        return true;
    }

    private void OpenTile()
    {
        var tile = _tiles[_next++];
        if (_next > 1 && _tiles[_next - 2].Number == tile.Number)
        {
            _notes.Add($"Several files are tile {tile.Number}; all are read.");
        }

        _expectedNumber = tile.Number + 1;
        _current = ImzmlReader.Open(tile.Path);
    }

    private void CloseTile()
    {
        if (_current is not null)
        {
            _notes.Absorb(_current.Tally);
            Telemetry.Absorb(_current.Telemetry);
            _current.Dispose();
            _current = null;
        }
    }

    private RunHeader FirstHeader(string folder)
    {
        UnusableInputException? first = null;
        foreach (var tile in _tiles)
        {
            try
            {
                using var reader = ImzmlReader.Open(tile.Path);
                return reader.Header;
            }
            catch (UnusableInputException problem)
            {
                first ??= problem;
            }
        }

        throw new UnusableInputException(folder, $"no tile can be read; in {Path.GetFileName(first!.Subject)}, {first.Cause}", first);
    }

    private sealed record Tile(string Path, string Run, int Number);
}
