using Microsoft.Extensions.Logging;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Mqtt;
using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Service.Runs;

namespace MsiMonitor.Service.Forwarding;

/// <summary>
/// Gets one run to the monitor in short steps: it asks what is wanted, sends some of that, and asks again. Only a receipt counts as
/// delivery, so it needs no record of its own, and a restart of the sender, the broker or the monitor is no special case.
/// </summary>
internal sealed class RunSender : IDisposable
{
    /// <summary>Messages between two queries. It keeps a sender from running ahead of the monitor into the broker's queue.</summary>
    private const int Window = 16;

    private readonly Uplink _uplink;
    private readonly IntakeSettings _settings;
    private readonly TimeProvider _time;
    private readonly ILogger _log;
    private readonly RunClock _clock;
    private readonly Consignment _consignment;
    private (long At, TimeSpan Pause)? _failure;
    private Tile? _tail;
    private Inquiry? _inquiry;
    private RunEnd? _toldEnd;
    private bool _isEndUnconfirmed;
    private bool _isEnded;
    private bool _hasSent;
    private int _messagesSinceQuery;

    /// <param name="root">The folder that the listing's subfolder is in.</param>
    public RunSender(RunListing listing, string root, Uplink uplink, IntakeSettings settings, TimeProvider time, ILogger log)
    {
        (Key, _uplink, _settings, _time, _log) = (listing.Key, uplink, settings, time, log);
        _clock = new RunClock(time, listing.Age);
        _consignment = new Consignment(Path.Combine(root, Key.Folder), Key.IsTiled, time);

        // With its file's name as a subfolder, a merged brain.imzML stays apart from the tiles of "brain" beside it.
        string[] path = [Key.Folder, Key.IsTiled ? "" : listing.Tiles[0].Name, Key.Name];
        Topic = RunTopic.Of(uplink.Instrument, string.Join('/', path.Where(part => part.Length > 0)));
        Offer(listing);
    }

    public RunKey Key { get; }

    public RunTopic Topic { get; }

    /// <summary>Lower goes first: acquisitions under way, then the rest from the newest.</summary>
    public (bool, long) Priority => (!Key.IsTiled || IsOver, -_clock.ChangedAt.UtcTicks);

    public IEnumerable<Parcel> Parcels => _consignment.Parcels;

    /// <summary>What the monitor has refused for good.</summary>
    public List<Refusal> Refusals { get; } = [];

    /// <summary>The broker has every tile and the end, and only a receipt is lacking.</summary>
    public bool IsAllSent => _consignment.End is { } end && end == _toldEnd;

    private bool IsOver => !Key.IsTiled
        || (_isEnded && _clock.SinceEnd.TotalSeconds >= _settings.SettleSeconds)
        || _clock.SinceChange.TotalSeconds >= _settings.IdleSeconds;

    public void Offer(RunListing listing)
    {
        _consignment.Update(listing.Tiles);
        _clock.Changed(listing.Age);
        _clock.Ended(listing.Age);
        (_isEnded, _tail) = (listing.IsEnded, listing.Tail);
    }

    /// <summary>Sends one tile at most. A failure, such as a share that hiccups, leaves the run to try again after a pause.</summary>
    public async Task<StepOutcome> StepAsync(CancellationToken cancellation)
    {
        if (_failure is var (at, pause) && _time.GetElapsedTime(at) < pause)
        {
            return StepOutcome.Idle;
        }

        try
        {
            return await WorkAsync(cancellation);
        }
        catch (Exception problem) when (!cancellation.IsCancellationRequested)
        {
            if (_failure is null)
            {
                _log.RunHeldUp(Key.Instrument, Key.Name, problem.Message);
            }

            _failure = (_time.GetTimestamp(), TimeSpan.FromSeconds(Math.Min(30, 2 * _failure?.Pause.TotalSeconds ?? 1)));
            return StepOutcome.Idle;
        }
    }

    public void Dispose() => _consignment.Dispose();

    private async Task<StepOutcome> WorkAsync(CancellationToken cancellation)
    {
        if (_inquiry?.Answer is { } receipt && !TryTake(receipt))
        {
            return StepOutcome.Finished;
        }

        // Each new version of a tile makes the monitor judge its run again, so one that grows is sent only when it has stopped for good.
        if (_tail is not null && IsOver)
        {
            _consignment.Update([_tail]);
            _tail = null;
        }

        if (_uplink.Link.Obstacle is not null)
        {
            return StepOutcome.Idle;
        }

        if (_inquiry is not null)
        {
            await _uplink.RepeatIfDueAsync(_inquiry, cancellation);
            if (!_uplink.MaySendWithoutAnswer(_inquiry))
            {
                return StepOutcome.Idle;
            }
        }

        if (NextParcel() is { } parcel)
        {
            await SendAsync(parcel, cancellation);
            return StepOutcome.Busy;
        }

        var end = IsOver ? _consignment.End : null;
        if (end is not null && end != _toldEnd && await _uplink.Link.TryPublishAsync(Messages.Json(Topic.End, end), cancellation))
        {
            (_toldEnd, _isEndUnconfirmed) = (end, true);
        }

        if (_inquiry is null && _consignment.Ask() is var versions && (versions.Count > 0 || _isEndUnconfirmed))
        {
            (_inquiry, _messagesSinceQuery) = (await _uplink.AskAsync(Topic, versions, cancellation), 0);
        }

        // Files that went before they could be sent leave a run without an end. They are offered anew if they come back.
        var isDone = end is null ? IsOver && !Parcels.Any(left => left.IsUnsent) : end == _toldEnd;
        return _inquiry is null && isDone ? Finish() : StepOutcome.Idle;
    }

    /// <summary>While no monitor answers, tiles go unasked, for the broker to hold.</summary>
    private Parcel? NextParcel() => _inquiry is null && _messagesSinceQuery >= Window ? null : Parcels.FirstOrDefault(parcel =>
        (_inquiry is null ? parcel.State == ParcelState.Wanted : parcel.IsUnsent) && parcel.Source.IsSettled(_settings));

    /// <summary>False if the monitor refuses the run as a whole.</summary>
    private bool TryTake(Receipt receipt)
    {
        (_inquiry, _toldEnd, _isEndUnconfirmed, _messagesSinceQuery) = (null, receipt.End, false, 0);
        var ofRun = receipt.Refused.FirstOrDefault(refusal => refusal.Tile is null);
        foreach (var refusal in ofRun is null ? _consignment.Take(receipt) : [ofRun])
        {
            var subject = $"{Key.Instrument}: {Key.Name}{(refusal.Tile is { } tile ? $", tile {tile}," : "")}";
            _log.MessageRefused(subject, Topics.Printable(refusal.Reason));
            Refusals.Add(refusal);
        }

        return ofRun is null;
    }

    private async Task SendAsync(Parcel parcel, CancellationToken cancellation)
    {
        await using var zip = CreateScratch();
        var packing = parcel.Source.Pack(parcel.Piece, zip);
        if (packing is Packing.Seeking or Packing.Outdated)
        {
            parcel.State = packing == Packing.Outdated ? ParcelState.Outdated : parcel.State;
            return;
        }

        if (await _uplink.SendAsync(Topic, parcel.Number, zip, cancellation) is not { } messages)
        {
            throw new IOException($"The broker did not take tile {parcel.Number}.");
        }

        if (!_hasSent)
        {
            _log.Sending(Key.Instrument, Key.Name);
        }

        (_hasSent, _failure, _messagesSinceQuery) = (true, null, _messagesSinceQuery + messages);
        _consignment.MarkSent(parcel, packing);
    }

    private StepOutcome Finish()
    {
        if (_hasSent)
        {
            var stored = Parcels.Count(parcel => parcel.State == ParcelState.Stored);
            _log.Delivered(Key.Instrument, Key.Name, stored, _consignment.Parcels.Count);
        }

        return StepOutcome.Finished;
    }

    /// <summary>A file that only this user can read, and that does not outlive the process even if that is killed.</summary>
    private static FileStream CreateScratch()
    {
        var path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 1 << 16);
        File.Delete(path);
        return file;
    }
}
