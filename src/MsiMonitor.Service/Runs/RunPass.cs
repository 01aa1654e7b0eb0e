using MsiMonitor.Checks;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Bruker;
using MsiMonitor.Spectra.Imzml;

namespace MsiMonitor.Service.Runs;

/// <summary>
/// One engine's way through a run's tiles, from the first. The engine is deterministic, so a new pass is all it takes to restore a
/// run after a restart, or to judge it again with a tile added or replaced.
/// </summary>
internal sealed class RunPass : IDisposable
{
    /// <summary>How long one run may keep its instrument's other runs waiting.</summary>
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(25);

    private const int SpectraPerSlice = 2_000;

    private readonly TileLedger _ledger;
    private readonly Func<RunHeader, CheckOptions> _optionsFor;
    private readonly TimeProvider _time;
    private readonly Spectrum _spectrum = new();
    private readonly List<string> _problemsBeforeHeader = [];
    private readonly NoteTally _notes = new();
    private SpectrumReader? _reader;
    private bool _hasHeader;
    private bool _isReadingOn;
    private int _next;
    private int _fed;
    private (int Readable, int Unreadable) _inTile;

    public RunPass(string runName, TileLedger ledger, Func<RunHeader, CheckOptions> optionsFor, TimeProvider time)
    {
        (_ledger, _optionsFor, _time) = (ledger, optionsFor, time);
        Header = new RunHeader { Name = runName };
        Engine = new RunEngine(Header, optionsFor(Header));
        JudgedThrough = ledger.Tiles.LastOrDefault(tile => tile.State != TileState.Admitted || Size(tile) > 0)?.Number;
    }

    public RunEngine Engine { get; private set; }

    /// <summary>That of the first tile with a spectrum, under the run's name.</summary>
    public RunHeader Header { get; private set; }

    public KindCensus Kinds { get; } = new();

    public TileMap Map { get; } = new();

    /// <summary>The readers' remarks, added up over the tiles.</summary>
    public IReadOnlyList<string> Notes => _notes.ToSentences();

    /// <summary>What the instrument logged, over the tiles that have been read.</summary>
    public Telemetry Telemetry { get; } = new();

    /// <summary>The last tile that an earlier pass came to.</summary>
    public long? JudgedThrough { get; }

    /// <summary>The engine still knows less than the record does, so its findings must not be shown.</summary>
    public bool IsBehind => !IsAtEnd && _ledger.Tiles[_next].Number <= JudgedThrough;

    public bool IsAtEnd => _next == _ledger.Tiles.Count;

    /// <summary>The engine has had a spectrum that no earlier pass had.</summary>
    public bool HasNews { get; private set; }

    /// <summary>The tile that is being read or comes next.</summary>
    public TileRecord Current => _ledger.Tiles[_next];

    /// <summary>The last tile that has been read to its end.</summary>
    public long? Finished => _next > 0 ? _ledger.Tiles[_next - 1].Number : null;

    /// <summary>
    /// Reads on, to the end of the current tile at most. After an exception, call <see cref="GiveUpOnTile"/> or start anew.
    /// </summary>
    public void Advance()
    {
        if (_reader is null && !TryOpen())
        {
            return;
        }

        var startedAt = _time.GetTimestamp();
        for (var count = 0; count < SpectraPerSlice && _time.GetElapsedTime(startedAt) < Slice; count++)
        {
            if (!_reader!.Read(_spectrum))
            {
                KeepNotes(_reader);
                Telemetry.Absorb(_reader.Telemetry);
                Finish(problem: null);
                return;
            }

            Feed(_reader.Header);
        }

        if (!IsBehind)
        {
            _ledger.Put(Current with { Spectra = _inTile.Readable, UnreadableSpectra = _inTile.Unreadable });
        }
    }

    /// <summary>Goes back into the tile just finished, which has grown. False if this pass has not read its beginning.</summary>
    public bool TryReadOn()
    {
        _isReadingOn = _reader is null && _next > 0 && !_isReadingOn && (Map.Holes is not [.., var hole] || hole != Map.Cursor);
        _next -= _isReadingOn ? 1 : 0;
        return _isReadingOn;
    }

    /// <summary>Keeps what was read of the current tile, reports the rest, and goes on to the next.</summary>
    public void GiveUpOnTile(string sentence)
    {
        if (Size(Current) > _inTile.Readable + _inTile.Unreadable)
        {
            // An earlier pass got further, and what it found still holds.
            Map.Skip(Size(Current) - _inTile.Readable - _inTile.Unreadable);
            _inTile = (Current.Spectra, Current.UnreadableSpectra);
        }

        Finish(sentence);
    }

    public void Dispose() => _reader?.Dispose();

    private static int Size(TileRecord tile) => tile.Spectra + tile.UnreadableSpectra;

    /// <summary>Enters the next tile. False if there is nothing to read in it.</summary>
    private bool TryOpen()
    {
        var tile = Current;
        var source = tile.State == TileState.Unusable ? null : _ledger.SourceOf(tile);
        if (_isReadingOn)
        {
            _isReadingOn = false;
            _reader = source?.OpenAfter(_inTile.Readable + _inTile.Unreadable) ?? throw new IOException($"{tile.Name} is out of reach.");
            return true;
        }

        if (source is null && tile.State == TileState.Admitted)
        {
            if (Size(tile) == 0)
            {
                _ledger.Remove(tile.Number);
                return false;
            }

            if (!_ledger.IsWaitingFor(tile.Number))
            {
                // Without a version, it is taken up again even if it returns unchanged.
                var problem = $"{tile.Name}: it disappeared before it had been read to its end.";
                _ledger.Put(tile = tile with { State = TileState.Unusable, Version = "", Problem = problem });
            }
        }

        var expected = TileLedger.Expected(Map.Cursor);
        if (tile.Number > expected)
        {
            var missing = tile.Number == expected + 1 ? $"tile {expected} is" : $"tiles {expected} to {tile.Number - 1} are";
            Report($"{Header.Name}: {missing} missing, although {tile.Name} has arrived.");
        }

        Map.Enter(tile.Number, _fed);
        _inTile = default;
        if (source is not null)
        {
            _reader = source.Open();
            return true;
        }

        if (Size(tile) > 0)
        {
            Map.Skip(Size(tile));
        }

        Report(tile.Problem);
        _next++;
        return false;
    }

    private void Feed(RunHeader header)
    {
        if (!_hasHeader)
        {
            // The header chooses the settings. Until now the engine has had no spectrum, so nothing is lost with it.
            (Header, _hasHeader) = (header with { Name = Header.Name }, true);
            Engine = new RunEngine(Header, _optionsFor(Header));
            _problemsBeforeHeader.ForEach(Engine.AddUnusableFile);
        }

        _inTile = _spectrum.Damage is null ? (_inTile.Readable + 1, _inTile.Unreadable) : (_inTile.Readable, _inTile.Unreadable + 1);
        _spectrum.Kind = _spectrum.Kind.Assuming(Header.Polarity);
        if (_spectrum.Damage is null)
        {
            Kinds.Add(_spectrum.Kind);
        }

        _fed++;
        HasNews |= Current.State == TileState.Admitted;
        Engine.Add(_spectrum);
    }

    private void KeepNotes(SpectrumReader reader)
    {
        if (((reader as ImzmlReader)?.Tally ?? (reader as BrukerReader)?.Tally) is { } tally)
        {
            _notes.Absorb(tally);
        }
        else
        {
            reader.Notes.ToList().ForEach(_notes.Add);
        }
    }

    private void Finish(string? problem)
    {
        _reader?.Dispose();
        _reader = null;
        _ledger.Put(Current with
        {
            State = TileState.Read,
            Spectra = _inTile.Readable,
            UnreadableSpectra = _inTile.Unreadable,
            Problem = problem,
        });
        _next++;
        Report(problem);
    }

    private void Report(string? problem)
    {
        if (problem is not null)
        {
            _problemsBeforeHeader.AddRange(_hasHeader ? [] : [problem]);
            Engine.AddUnusableFile(problem);
        }
    }
}
