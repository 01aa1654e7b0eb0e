using MsiMonitor.Service.Intake;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Exploring;

/// <summary>One pass over a run's tiles that can pause after any spectrum, and goes on where it was when the run has grown.</summary>
internal abstract class Scan : IDisposable
{
    private readonly List<(long Number, string Version, int Spectra)> _opened = [];
    private readonly Spectrum _spectrum = new();
    private SpectrumReader? _reader;

    /// <summary>The only kind of spectrum to look at, or null for all. Set it before the pass begins.</summary>
    public ScanKind? Kind { get; set; }

    /// <summary>That of the run's first spectrum, which the checks too assume for a tile that gives none.</summary>
    public Polarity FirstPolarity { get; set; }

    /// <summary>The share of the tiles last given that has been read. It is 1 only when nothing is left.</summary>
    public double Progress { get; private set; }

    /// <summary>Why the latest tile that could not be read to its end could not, or null.</summary>
    public string? Problem { get; private set; }

    /// <summary>Whether the pass has what it came for.</summary>
    protected virtual bool IsSatisfied => false;

    /// <summary>False once a tile that was read has been replaced or removed, or another has turned up before it.</summary>
    public bool Fits(IReadOnlyList<Tile> tiles) => tiles.Count >= _opened.Count && _opened.Zip(tiles).All(pair =>
        pair.First.Number == pair.Second.Number
            && (pair.First.Version == pair.Second.Version || pair.Second.Continues(pair.First.Version)));

    /// <param name="tiles">They must <see cref="Fits">fit</see>.</param>
    /// <param name="shouldPause">Asked after each spectrum and each tile, so every call makes headway.</param>
    public void Advance(IReadOnlyList<Tile> tiles, Func<bool> shouldPause)
    {
        while (!IsSatisfied && Step(tiles))
        {
            if (shouldPause())
            {
                Progress = Math.Clamp((_opened.Count - 1 + (_reader?.Progress ?? 1)) / tiles.Count, 0, 0.99);
                return;
            }
        }

        Close();
        Progress = 1;
    }

    public void Dispose() => Close();

    /// <param name="spectrum">A readable one of the wanted kind, which may be overwritten.</param>
    protected abstract void Add(Spectrum spectrum, long tile);

    private bool Step(IReadOnlyList<Tile> tiles)
    {
        try
        {
            if (_reader is null)
            {
                return OpenNext(tiles);
            }

            if (!_reader.Read(_spectrum))
            {
                Close();
                return true;
            }

            _opened[^1] = _opened[^1] with { Spectra = _opened[^1].Spectra + 1 };
            if (_spectrum.Damage is null && (Kind is null || Kind == _spectrum.Kind.Assuming(FirstPolarity)))
            {
                Add(_spectrum, _opened[^1].Number);
            }
        }
        catch (Exception problem) when (problem is UnusableInputException or IOException or UnauthorizedAccessException)
        {
            var cause = (problem as UnusableInputException)?.Cause ?? problem.Message.TrimEnd('.');
            Problem = $"{tiles[_opened.Count - 1].Name} could not be read to its end: {cause}.";
            Close();
        }

        return true;
    }

    private bool OpenNext(IReadOnlyList<Tile> tiles)
    {
        if (_opened is [.., var last] && tiles[_opened.Count - 1] is var grown && grown.Version != last.Version)
        {
            _opened[^1] = last with { Version = grown.Version };
            _reader = grown.OpenAfter(last.Spectra);
        }
        else if (tiles.ElementAtOrDefault(_opened.Count) is { } next)
        {
            _opened.Add((next.Number, next.Version, 0));
            _reader = next.Open();
        }

        return _reader is not null;
    }

    private void Close()
    {
        _reader?.Dispose();
        _reader = null;
    }
}
