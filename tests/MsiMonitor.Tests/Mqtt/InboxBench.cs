using System.IO.Compression;
using Microsoft.Extensions.Logging.Abstractions;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Metrics;
using MsiMonitor.Service.Mqtt;
using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Service.Mqtt.Spooling;
using MsiMonitor.Service.Store;
using MsiMonitor.Tests.Support;
using Prometheus;

namespace MsiMonitor.Tests.Mqtt;

/// <summary>An inbox and its spool, with nothing that reads the tiles.</summary>
internal sealed class InboxBench : IRunIntake, IDisposable
{
    private readonly DataFolder _data;
    private readonly MqttCounters _counters = new(Metrics.WithCustomRegistry(Metrics.NewCustomRegistry()));
    private readonly ServiceSettings _settings = new();
    private Inbox _inbox = null!;

    public InboxBench()
    {
        _data = DataFolder.Open(Folder["data"]);
        Empty();
    }

    public TempFolder Folder { get; } = new();

    public static byte[] Zip(params (string Name, byte[] Content)[] files)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                var entry = archive.CreateEntry(name);
                entry.LastWriteTime = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var stream = entry.Open();
                stream.Write(content);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>Null if the topic is not the monitor's. Fails on a message left unacknowledged, which would come for ever.</summary>
    public Receipt? Send(string topic, byte[] payload)
    {
        Assert.True(_inbox.TryTake(Messages.Binary(topic, payload), out var receipt), _inbox.Problem);
        return receipt is null ? null : Assert.IsType<Receipt>(Messages.Read<Receipt>(receipt.Payload));
    }

    public void Empty()
    {
        if (Directory.Exists(_data.Spool))
        {
            Directory.Delete(_data.Spool, recursive: true);
        }

        _inbox = new Inbox(new Spool(_data, _settings, TimeProvider.System), _settings, this, _counters, NullLogger.Instance);
    }

    public void Offer(RunListing listing)
    {
    }

    public void CaughtUp(string instrument)
    {
    }

    public void Dispose()
    {
        _data.Dispose();
        Folder.Dispose();
    }
}
