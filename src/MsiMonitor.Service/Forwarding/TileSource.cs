using System.Security.Cryptography;
using System.Text;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Service.Runs;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Forwarding;

internal enum Packing
{
    Packed,

    /// <summary>Packed, and no piece follows.</summary>
    PackedLast,

    /// <summary>The zip only says why the tile cannot be read.</summary>
    Unreadable,

    /// <summary>Call again.</summary>
    Seeking,

    /// <summary>The files have changed or are gone, so the zip is of no use.</summary>
    Outdated,
}

/// <summary>One version of a tile in the watched folder: when it is ready, and how it becomes a zip, or several.</summary>
internal sealed class TileSource : IDisposable
{
    /// <summary>Half of the least that a monitor can be set to unpack. Receipts refer to the pieces, so it must never change.</summary>
    public const long PieceBytes = 16_000_000;

    private const int ReadAttempts = 3;

    private readonly Tile _tile;
    private readonly WaitingTile _waiting;
    private readonly string? _pair;
    private readonly TileCutter _cutter;
    private bool _isSettled;
    private string? _obstacle;
    private int _failures;

    /// <param name="folder">Where the tile lies.</param>
    /// <param name="isWholeRun">No other tile needs the next numbers, so this one may be cut.</param>
    /// <param name="before">The version that it follows, whose pauses between probes go on.</param>
    public TileSource(Tile tile, string folder, bool isWholeRun, TileSource? before, TimeProvider time)
    {
        (_tile, _waiting) = (tile, before is { _isSettled: false } ? before._waiting : new WaitingTile(tile, time));
        _waiting.Update(tile);
        _pair = tile is ImzmlTile && (!isWholeRun || tile.Bytes <= PieceBytes) ? Path.Combine(folder, tile.Name) : null;
        _cutter = new TileCutter(tile, isWholeRun ? PieceBytes : long.MaxValue);
        IsCut = isWholeRun && _pair is null;
    }

    public bool IsCut { get; }

    /// <summary>Short, since a query carries many.</summary>
    public string Label => field ??= Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(_tile.Version)), 0, 8);

    public bool IsVersionOf(Tile tile) => tile.Version == _tile.Version;

    /// <summary>True once the tile is ready, or has been half-written for so long that the monitor should hear of it.</summary>
    public bool IsSettled(IntakeSettings settings)
    {
        if (!_isSettled && _waiting.TryProbe(out var obstacle) && _waiting.IsProbeCurrent)
        {
            _isSettled = obstacle is null || _waiting.Unchanged.TotalSeconds >= settings.HalfWrittenSeconds;
            _obstacle = obstacle is null ? null : $"{obstacle}, and it has not changed for {_waiting.Unchanged.TotalSeconds:0} s";
        }

        return _isSettled;
    }

    /// <param name="piece">From 1. Those beyond the last are empty.</param>
    /// <exception cref="Exception">Something failed that may pass.</exception>
    public Packing Pack(long piece, Stream zip)
    {
        if (!IsCurrent())
        {
            return Packing.Outdated;
        }

        try
        {
            var packing = _obstacle is null ? PackContent(piece, zip) : PackProblem(zip, _obstacle);
            return IsCurrent() ? packing : Packing.Outdated;
        }
        catch (Exception problem)
        {
            _cutter.Dispose();

            // A share that hiccups is tried again, and a full temporary folder is never the tile's fault.
            var mayPass = problem.InnerException is IOException or UnauthorizedAccessException && ++_failures < ReadAttempts;
            if (mayPass || problem is IOException or UnauthorizedAccessException)
            {
                throw;
            }

            return IsCurrent() ? PackProblem(zip, (problem as UnusableInputException)?.Cause ?? problem.Message) : Packing.Outdated;
        }
    }

    public void Dispose() => _cutter.Dispose();

    private bool IsCurrent() => _tile.Refresh() is { } now && IsVersionOf(now);

    private Packing PackContent(long piece, Stream zip)
    {
        if (_pair is not null)
        {
            TileZip.Pack(zip, new TileNote(Label), piece == 1 ? _pair : null);
            return Packing.PackedLast;
        }

        if (!_cutter.TryPack(piece, zip, new TileNote(Label)))
        {
            return Packing.Seeking;
        }

        if (!_cutter.IsExhausted)
        {
            return Packing.Packed;
        }

        _cutter.Dispose();
        return Packing.PackedLast;
    }

    private Packing PackProblem(Stream zip, string cause)
    {
        zip.SetLength(0);
        TileZip.Pack(zip, new TileNote(Problem: $"{_tile.Name}: {cause[..Math.Min(cause.Length, 500)].TrimEnd('.')}"));
        return Packing.Unreadable;
    }
}
