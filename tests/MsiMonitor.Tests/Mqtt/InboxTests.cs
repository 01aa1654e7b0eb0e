using Microsoft.Extensions.Logging.Abstractions;
using MsiMonitor.Service.Metrics;
using MsiMonitor.Service.Mqtt;
using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Service.Mqtt.Spooling;
using MsiMonitor.Service.Nightly;
using MsiMonitor.Service.Store;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Support;
using Prometheus;

namespace MsiMonitor.Tests.Mqtt;

public sealed class InboxTests : IDisposable
{
    private readonly RunBench _bench = new();
    private readonly TempFolder _folder = new();
    private readonly IMetricFactory _metrics = Metrics.WithCustomRegistry(Metrics.NewCustomRegistry());
    private readonly DataFolder _data;
    private Spool _spool;

    public InboxTests() => _spool = new Spool(_data = DataFolder.Open(_folder["data"]), _bench.Settings, _bench.Time);

    public void Dispose() => Array.ForEach<IDisposable>([_data, _bench, _folder], one => one.Dispose());

    internal static byte[] Zip(string path) =>
        InboxBench.Zip(("../../up.imzML", File.ReadAllBytes(path)), ("/up.ibd", File.ReadAllBytes(Path.ChangeExtension(path, ".ibd"))));

    [Fact]
    public void Parts_and_tiles_in_any_order_and_twice_count_once_and_a_missing_tail_is_reported()
    {
        var second = Tile(2);
        Assert.Equal([new NumberRange(1, 1)], Send("tile/2/2/2", second[100..]).Partial.Single().Missing);
        Send("tile/3", Tile(3));
        Send("tile/2/1/2", second[..100]);
        Send("tile/2", second);
        Assert.Equal([new(1, 1), new NumberRange(4, 4)], Send("end", [.. "{\"tiles\": 4}"u8]).Missing);
        Assert.Equal([new NumberRange(1, 3)], Send("tile/1", Tile(1)).Stored);

        _bench.Pass(30);
        Assert.Equal((180, RunState.Acquiring, 0), (_bench.Run.Spectra, _bench.Run.State, _bench.Alerts("unreadable").Length));
        _bench.Pass(35);
        _bench.Pass(5);

        Assert.Equal(RunState.Complete, _bench.Run.State);
        Assert.Contains("number 4, is missing", Assert.Single(_bench.Alerts("unreadable")).Symptom);
        Assert.Empty(Directory.GetFiles(_folder.Path, "up.*", SearchOption.AllDirectories));
    }

    [Fact]
    public void What_is_no_tile_is_refused_with_its_reason_and_harms_no_stored_one()
    {
        _bench.Settings.Mqtt.MaxTileMegabytes = 32;
        Send("tile/1", Tile(1));
        Send("tile/1", [1, 2, 3]);
        Send("tile/2", InboxBench.Zip(("a.imzML", [1]), ("a.ibd", new byte[33_000_000])));
        Send("tile/3", InboxBench.Zip(("a.imzML", [1])));
        Send("tile/4", InboxBench.Zip(("a.imzML", [1]), ("a.ibd", [1])));

        var receipt = Send("tile/x", []);

        Assert.Equal([new NumberRange(1, 1)], receipt.Stored);
        string[] reasons = ["the topic must", "not a zip", "more than 32 MB", "0 .ibd files", "imzML cannot be read"];
        Assert.Equal(reasons, receipt.Refused.Select(refusal => reasons.Single(refusal.Reason.Contains)));
        var refused = _metrics.CreateCounter("msi_mqtt_refused_total", "", ["instrument", "reason"]);
        Assert.Equal(3, refused.WithLabels("flex", "not-a-tile").Value);
    }

    [Fact]
    public void A_line_that_a_kill_tore_costs_no_other_tile()
    {
        Send("tile/1", Tile(1));
        File.AppendAllText(SpoolJournal.PathIn(Directory.GetDirectories(_data.Spool).Single()), "{\"formatVersion\":1,\"at");
        Send("tile/2", Tile(2));
        _spool = new Spool(_data, _bench.Settings, _bench.Time);

        Assert.Equal([new NumberRange(1, 2)], Send("query", []).Stored);
    }

    [Theory]
    [InlineData(13, true, 1)]
    [InlineData(400, false, 1)]
    [InlineData(15, true, 0)]
    public void Tiles_go_only_when_they_are_old_and_their_run_has_a_report(int days, bool hasReport, int left)
    {
        Send("tile/1", Tile(1));
        var run = Trends.TrendRecords.Completed(1, 1, _bench.Time.GetUtcNow()).Run with { Id = _spool.Keys().Single().ToId() };
        _bench.Store.Save(new RunRecord { Run = run }, tic: null);
        var reports = new ReportQueue(_data, _bench.Time, NullLogger.Instance);
        var job = reports.Add(ReportJob.Of(run) with { State = hasReport ? JobState.Done : JobState.Failed });
        File.Create(Path.Combine(Directory.CreateDirectory(reports.FolderOf(job)).FullName, hasReport ? "report.json" : "a")).Dispose();
        _bench.Time.Advance(TimeSpan.FromDays(days));

        new SpoolKeeper(_spool, _data, _bench.Store, reports, _bench.Settings.Mqtt, _bench, _bench.Time, NullLogger.Instance).Sweep();

        Assert.Equal(left, Directory.GetFiles(_data.Spool, "*.ibd", SearchOption.AllDirectories).Length);
        Assert.Equal([new NumberRange(1, 1)], Send("query", []).Stored);
    }

    private byte[] Tile(int number) => Zip(Acquisition.WriteTile(_folder.Path, number));

    private Receipt Send(string tail, byte[] payload)
    {
        var inbox = new Inbox(_spool, _bench.Settings, _bench, new MqttCounters(_metrics), NullLogger.Instance);
        Assert.True(inbox.TryTake(Messages.Binary($"msi/v1/flex/..%2Fbrain/{tail}", payload), out var receipt));
        return Messages.Read<Receipt>(receipt.Payload);
    }
}
