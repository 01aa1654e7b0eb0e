using System.Text;
using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Tests.Mqtt;
using MsiMonitor.Tests.Reading;
using MsiMonitor.Tests.Support;
using Xunit.Abstractions;

namespace MsiMonitor.Tests.BadInput;

[Collection(nameof(Alone))]
public sealed class MessageFuzzTests(ITestOutputHelper output) : IDisposable
{
    private const string Run = "msi/v1/flex/day%2Fbrain";

    private readonly InboxBench _bench = new();

    private Fuzzer Fuzzer => new(_bench.Folder.Path, output);

    public void Dispose() => _bench.Dispose();

    [Fact]
    public Task Topics()
    {
        var empty = Pack(new TileNote("a"));
        return Fuzzer.RunAsync(
            [.. ((string[])["tile/12", "tile/3/1/2", "query"]).Select(tail => Encoding.UTF8.GetBytes($"{Run}/{tail}"))],
            topic => IsTaken(Encoding.UTF8.GetString(topic), empty));
    }

    [Fact]
    public Task End_messages() => Fuzzer.RunAsync([[.. """{"tiles": 40, "version": "a"}"""u8]], json => IsTaken($"{Run}/end", json));

    [Fact]
    public Task Queries() => Fuzzer.RunAsync(
        [[.. """{"id": "a", "versions": {"7": "label", "8": "b"}}"""u8]], json => _bench.Send($"{Run}/query", json)!.Query is not null);

    [Fact]
    public Task Zips()
    {
        var pair = ImzmlSample.Three().Save(_bench.Folder["tile.imzML"]);
        return Fuzzer.RunAsync([Pack(new TileNote("a"), pair), InboxTests.Zip(pair), Pack(new TileNote("a"))], zip =>
        {
            _bench.Empty();
            var receipt = _bench.Send($"{Run}/tile/1", zip)!;
            Assert.Equal(1, receipt.Stored.Count + receipt.Refused.Count);
            return receipt.Refused is [];
        });
    }

    private static byte[] Pack(TileNote note, string? pair = null)
    {
        using var zip = new MemoryStream();
        TileZip.Pack(zip, note, pair);
        return zip.ToArray();
    }

    private bool IsTaken(string topic, byte[] payload)
    {
        _bench.Empty();
        return _bench.Send(topic, payload) is { Refused: [] };
    }
}
