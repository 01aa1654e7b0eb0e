using MsiMonitor.Service.Intake;

namespace MsiMonitor.Service.Runs;

/// <summary>A tile that has been listed but not admitted: how long it has waited, and when it is worth another probe.</summary>
internal sealed class WaitingTile(Tile listed, TimeProvider time)
{
    /// <summary>A file can become ready without a sign, as when its writer lets go of it.</summary>
    private static readonly TimeSpan UnchangedRest = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(30);

    private readonly long _seenAt = time.GetTimestamp();
    private long _changedAt = time.GetTimestamp();
    private Task<string?>? _probe;
    private string? _probedVersion;
    private long _probedAt;
    private TimeSpan _rest;

    public Tile Tile { get; private set; } = listed;

    public TimeSpan Waited => time.GetElapsedTime(_seenAt);

    public TimeSpan Unchanged => time.GetElapsedTime(_changedAt);

    /// <summary>The files have not changed since the last probe began, so its answer is about this version.</summary>
    public bool IsProbeCurrent => _probedVersion == Tile.Version;

    public void Update(Tile current)
    {
        if (current.Version != Tile.Version)
        {
            (Tile, _changedAt) = (current, time.GetTimestamp());
        }
    }

    /// <summary>True if a probe has just given its answer: why the tile is not ready, or null if it is.</summary>
    public bool TryProbe(out string? obstacle)
    {
        obstacle = null;
        if (_probe is null)
        {
            if (_probedVersion is not null && time.GetElapsedTime(_probedAt) < _rest + (IsProbeCurrent ? UnchangedRest : TimeSpan.Zero))
            {
                return false;
            }

            Update(Tile.Refresh() ?? Tile);
            (_probedVersion, _probedAt) = (Tile.Version, time.GetTimestamp());
            _probe = Tile.WhyNotReadyAsync();
        }

        if (_probe is not { IsCompleted: true } probe)
        {
            return false;
        }

        // A large file that is being copied would otherwise be read over and over without a pause.
        var rest = 3 * time.GetElapsedTime(_probedAt);
        (_probe, _rest, _probedAt) = (null, rest < LongestRest ? rest : LongestRest, time.GetTimestamp());
        obstacle = probe.GetAwaiter().GetResult();
        return true;
    }
}
