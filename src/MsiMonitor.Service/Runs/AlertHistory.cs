using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Runs;

/// <summary>
/// Joins one pass's alerts to those that earlier passes stored, so that an episode keeps its id and times and is never listed twice.
/// Two alerts of a check are one episode if they have the same key or, since a filled gap shifts the keys, share a tile.
/// </summary>
internal sealed class AlertHistory(string runId, IReadOnlyList<AlertRecord> stored, RunPass pass)
{
    public const string Stalled = "stalled";
    private const string Unreadable = "unreadable";

    private readonly List<AlertRecord> _alerts = [.. stored];

    /// <summary>For each of the engine's keys, its place in <see cref="_alerts"/>.</summary>
    private readonly Dictionary<string, int> _claimed = [];

    /// <summary>All the run's alerts, given the findings of a pass that is no longer behind.</summary>
    public IReadOnlyList<AlertRecord> Merge(RunAssessment assessment, bool isComplete, DateTimeOffset now)
    {
        var found = assessment.Alerts.Select(alert => ToRecord(alert, now)).ToArray();
        Claim(found, (alert, old) => old.Key == alert.Key);

        // Where several stored episodes have become one that still fires, it continues the one that people know to be firing.
        Claim(found, (alert, old) => alert.ResolvedAt is null && old.ResolvedAt is null);
        Claim(found, (_, _) => true);
        foreach (var alert in found)
        {
            if (_claimed.TryGetValue(alert.Key, out var place))
            {
                _alerts[place] = Continue(_alerts[place], alert);
            }
            else if (!MayStemFromHole(alert))
            {
                _claimed[alert.Key] = _alerts.Count;
                _alerts.Add(alert with { Id = UnusedId(alert.Key) });
            }
        }

        foreach (var place in Unclaimed())
        {
            _alerts[place] = Settle(_alerts[place], assessment, isComplete, now);
        }

        return [.. _alerts];
    }

    private int[] Unclaimed() => [.. Enumerable.Range(0, stored.Count).Except(_claimed.Values)];

    private void Claim(AlertRecord[] found, Func<AlertRecord, AlertRecord, bool> fits)
    {
        foreach (var alert in found.Where(alert => !_claimed.ContainsKey(alert.Key)))
        {
            if (Unclaimed().Where(place => Overlap(alert, _alerts[place]) && fits(alert, _alerts[place])).ToArray() is [var first, ..])
            {
                _claimed[alert.Key] = first;
            }
        }
    }

    /// <summary>Replaying spectra never repeats a silence, so a stall can only continue one that has not ended.</summary>
    private static bool Overlap(AlertRecord alert, AlertRecord old) => alert.Check == old.Check
        && (alert.Check == Stalled ? old.ResolvedAt is null : !(alert.FirstTile > old.LastTile || old.FirstTile > alert.LastTile));

    private bool HasHoleBeforeEndOf(AlertRecord alert) => pass.Map.Holes is [var first, ..] && !(first > alert.LastTile);

    /// <summary>An episode that is over, in tiles that were judged whole before, and that only an engine with tiles missing sees.</summary>
    private bool MayStemFromHole(AlertRecord alert) =>
        alert.Check is not (Unreadable or Stalled) && HasHoleBeforeEndOf(alert) && alert.LastTile <= pass.JudgedThrough;

    private AlertRecord Continue(AlertRecord old, AlertRecord alert)
    {
        var resolvedAt = alert.ResolvedAt is null ? null : old.ResolvedAt ?? alert.ResolvedAt;
        if (HasHoleBeforeEndOf(old) && stored.Any(earlier => earlier.Id == old.Id))
        {
            // The earlier pass saw more of the run, so its account stands, and only the ending is news.
            var severity = alert.Severity > old.Severity ? alert.Severity : old.Severity;
            return old.ResolvedAt is null ? old with { Severity = severity, LastTile = alert.LastTile, ResolvedAt = resolvedAt } : old;
        }

        return alert with { Id = old.Id, RaisedAt = old.RaisedAt, ResolvedAt = resolvedAt };
    }

    /// <summary>Decides on a stored alert that this pass has not raised: either it could not have, or the alert no longer holds.</summary>
    private AlertRecord Settle(AlertRecord old, RunAssessment assessment, bool isComplete, DateTimeOffset now)
    {
        var ended = old with { LastTile = old.LastTile ?? pass.Map.Cursor, ResolvedAt = old.ResolvedAt ?? now };
        if (old.Check == Stalled)
        {
            return pass.HasNews || isComplete ? ended : old;
        }

        if (HasHoleBeforeEndOf(old))
        {
            return pass.HasNews && assessment.Checks.Any(check => check.Check == old.Check && check.State == CheckState.Ok) ? ended : old;
        }

        return ended with { Withdrawn = true };
    }

    private string UnusedId(string key) => Enumerable.Range(1, _alerts.Count + 1)
        .Select(attempt => attempt == 1 ? $"{runId}-{key}" : $"{runId}-{key}-{attempt}")
        .First(id => !_alerts.Exists(alert => alert.Id == id));

    private AlertRecord ToRecord(Alert alert, DateTimeOffset now)
    {
        var first = pass.Map.Locate(alert.FirstSpectrum);
        return new AlertRecord
        {
            Id = "",
            Key = alert.Key,
            Check = alert.Check,
            Severity = alert.Severity,
            Symptom = alert.Symptom,
            LikelyCauses = alert.LikelyCauses,
            Action = alert.Action,
            FirstSpectrum = first.Spectrum,
            FirstX = alert.FirstPixel?.X,
            FirstY = alert.FirstPixel?.Y,
            FirstTile = first.Tile,
            LastTile = alert.ResolvedAtSpectrum is { } end ? Math.Max(first.Tile, pass.Map.Locate(end - 1).Tile) : null,
            RaisedAt = now,
            ResolvedAt = alert.State == AlertState.Resolved ? now : null,
        };
    }
}
