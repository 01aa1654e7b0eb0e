using Microsoft.Extensions.Logging.Abstractions;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Forwarding;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Mqtt.Brokers;
using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Service.Runs;
using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Tiles;

/// <summary>Sends tiles to a broker as the forwarder does. Each lies in a temporary folder until the monitor has confirmed it.</summary>
internal sealed class TileBroker : ITileDestination, IAsyncDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("msi-monitor-replay-");
    private readonly CancellationTokenSource _stop = new();
    private readonly List<ImzmlTile> _tiles = [];
    private readonly Uplink _uplink;
    private readonly RunSender _sender;
    private readonly Task _connected;
    private int _deleted;

    private TileBroker(BrokerAccess access, RunKey key, TimeProvider time)
    {
        var (settings, log) = (new IntakeSettings { SettleSeconds = 0, IdleSeconds = double.PositiveInfinity }, NullLogger.Instance);
        _uplink = new Uplink(access, key.Instrument, time, log) { MaxUnanswered = int.MaxValue };
        _sender = new RunSender(new RunListing(key, Tiles: [], IsEnded: false), _folder.FullName, _uplink, settings, time, log);
        _connected = _uplink.Link.RunAsync(_stop.Token);
    }

    /// <summary>What the user should know of the delivery.</summary>
    public IEnumerable<string> Notes => _uplink.WasEverAnswered
        ? _sender.Refusals.Select(refusal => $"The monitor refused tile {refusal.Tile}: {Topics.Printable(refusal.Reason)}.")
        : ["The broker took the tiles, but no monitor confirmed them."];

    /// <exception cref="UnusableInputException">The broker cannot be used, or the monitor will not take a run of this name.</exception>
    public static async Task<TileBroker> ConnectAsync(
        BrokerAccess access, string instrument, string run, TimeProvider time, CancellationToken cancellation)
    {
        var broker = new TileBroker(access, new RunKey(instrument, Folder: "", run, IsTiled: true), time);
        try
        {
            await broker._uplink.Link.FirstAttempt.WaitAsync(cancellation);
            if (broker._uplink.Link.Obstacle is { } obstacle)
            {
                throw new UnusableInputException(access.Address.ToString(), obstacle);
            }

            return await broker.WhyNameIsUnusableAsync(cancellation) is { } cause
                ? throw new UnusableInputException($"Run name '{run}'", cause)
                : broker;
        }
        catch
        {
            await broker.DisposeAsync();
            throw;
        }
    }

    public Task SendAsync(Tile tile, CancellationToken cancellation)
    {
        var path = PathOf(tile.Number);
        try
        {
            TilePair.Write(path, tile.Run with { Name = _sender.Key.Name }, tile.Spectra);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw TileFolder.Unwritable(_folder.FullName, failure);
        }

        _tiles.Add(new ImzmlTile(tile.Number, new FileInfo(path), new FileInfo(Path.ChangeExtension(path, ".ibd")), Task.Factory));
        return DeliverAsync(isEnded: false, () => !_sender.Parcels.Any(parcel => parcel.IsUnsent), cancellation);
    }

    /// <summary>A monitor that has answered once is waited for until it has everything.</summary>
    public Task EndAsync(CancellationToken cancellation) =>
        DeliverAsync(isEnded: true, () => _sender.IsAllSent && !_uplink.WasEverAnswered, cancellation);

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _connected;
        _stop.Dispose();
        _sender.Dispose();
        _folder.Delete(recursive: true);
    }

    private async Task<string?> WhyNameIsUnusableAsync(CancellationToken cancellation)
    {
        var inquiry = await _uplink.AskAsync(_sender.Topic, new Dictionary<long, string>(), cancellation);
        while (inquiry.Answer is null && !_uplink.IsOverdue(inquiry))
        {
            await _uplink.Bell.WaitAsync(Uplink.Tick, cancellation);
        }

        return inquiry.Answer switch
        {
            { Stored.Count: > 0 } => "the monitor has a run of this name already; choose another with --name",
            { Refused: [{ Tile: null } refusal] } => $"the monitor refuses it: {Topics.Printable(refusal.Reason)}",
            _ => null,
        };
    }

    private async Task DeliverAsync(bool isEnded, Func<bool> isEnough, CancellationToken cancellation)
    {
        _sender.Offer(new RunListing(_sender.Key, _tiles, isEnded));
        while (await _sender.StepAsync(cancellation) is var outcome and not StepOutcome.Finished && !isEnough())
        {
            if (outcome == StepOutcome.Idle)
            {
                await _uplink.Bell.WaitAsync(Uplink.Tick, cancellation);
            }
        }

        foreach (var parcel in _sender.Parcels.Skip(_deleted).TakeWhile(parcel => parcel.State == ParcelState.Stored))
        {
            File.Delete(PathOf(parcel.Number));
            File.Delete(Path.ChangeExtension(PathOf(parcel.Number), ".ibd"));
            _deleted++;
        }
    }

    private string PathOf(long number) => Path.Combine(_folder.FullName, $"{number}.imzML");
}
