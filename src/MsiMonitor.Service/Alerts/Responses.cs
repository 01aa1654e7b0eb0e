using System.Collections.Immutable;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Alerts;

/// <summary>Somebody has seen an alert.</summary>
/// <param name="Severity">What they saw. An alert that grows worse needs acknowledging again.</param>
internal sealed record Acknowledgement(DateTime At, Severity Severity, string? By, string? Comment);

/// <summary>Keeps the alerts that match from being sent for a while. A condition that is null matches all.</summary>
internal sealed record Silence(
    string Id, string? Instrument, string? Check, string? Run, DateTime StartsAt, DateTime EndsAt, string? By, string? Comment)
{
    public bool Matches(ListedAlert listed) =>
        (Instrument is null || Instrument.Equals(listed.Instrument, StringComparison.OrdinalIgnoreCase))
        && (Check is null || Check.Equals(listed.Alert.Check, StringComparison.OrdinalIgnoreCase))
        && (Run is null || Run == listed.Run);
}

/// <summary>What people have said to alerts. A change is on disk before anybody sees it. Thread-safe.</summary>
internal sealed class Responses(AlertFiles files, DataOrigin origin, TimeProvider time)
{
    private readonly Lock _gate = new();
    private volatile Stored _stored = files.Read<Stored>(files.Responses) ?? new Stored();

    private DateTime Now => time.GetUtcNow().UtcDateTime;

    /// <summary>Those in force, the last to end first.</summary>
    public IEnumerable<Silence> Silences() => _stored.Silences.Where(silence => silence.EndsAt > Now).OrderByDescending(one => one.EndsAt);

    public Silence? SilenceOf(ListedAlert listed) => Silences().FirstOrDefault(silence => silence.Matches(listed));

    public Acknowledgement? AcknowledgementOf(AlertRecord alert) =>
        _stored.Acknowledgements.GetValueOrDefault(alert.Id) is { } given && given.Severity >= alert.Severity ? given : null;

    public AlertView View(ListedAlert listed) => new(listed, origin)
    {
        Acknowledgement = AcknowledgementOf(listed.Alert),
        Silence = listed.Alert.ResolvedAt is null ? SilenceOf(listed) : null,
    };

    public void Acknowledge(AlertRecord alert, string? by, string? comment) => Change(stored =>
        stored with { Acknowledgements = stored.Acknowledgements.SetItem(alert.Id, new(Now, alert.Severity, by, comment)) });

    public void Unacknowledge(AlertRecord alert) =>
        Change(stored => stored with { Acknowledgements = stored.Acknowledgements.Remove(alert.Id) });

    public Silence AddSilence(string? instrument, string? check, string? run, TimeSpan duration, string? by, string? comment)
    {
        var now = Now;
        var silence = new Silence(Guid.CreateVersion7(now).ToString("N"), instrument, check, run, now, now + duration, by, comment);
        Change(stored => stored with { Silences = [.. Silences(), silence] });
        return silence;
    }

    /// <returns>The silence as it was, or null if none of this id is in force.</returns>
    public Silence? EndSilence(string id)
    {
        var ended = Silences().FirstOrDefault(silence => silence.Id == id);
        if (ended is not null)
        {
            Change(stored => stored with { Silences = stored.Silences.Remove(ended) });
        }

        return ended;
    }

    private void Change(Func<Stored, Stored> change)
    {
        lock (_gate)
        {
            var changed = change(_stored);
            AlertFiles.Write(files.Responses, changed);
            _stored = changed;
        }
    }

    private sealed record Stored
    {
        public int FormatVersion { get; init; } = DataFolder.FormatVersion;

        /// <summary>By the alert's id.</summary>
        public ImmutableDictionary<string, Acknowledgement> Acknowledgements { get; init; } = [];

        public ImmutableList<Silence> Silences { get; init; } = [];
    }
}
