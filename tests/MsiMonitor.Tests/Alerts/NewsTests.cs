using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Store;
using MsiMonitor.Tests.Support;
using static MsiMonitor.Service.Alerts.NotificationKind;

namespace MsiMonitor.Tests.Alerts;

public sealed class NewsTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly FakeTimeProvider _time = new();
    private readonly DataFolder _data;
    private readonly RunNews _news;
    private readonly Responses _responses;
    private readonly AlertRecord _alert;
    private Told _told = new();

    public NewsTests()
    {
        _data = DataFolder.Open(_folder.Path);
        _responses = OpenResponses();
        _news = new RunNews(new ServiceSettings(), _responses, since: Now);
        _alert = Wording.Test("flex", Severity.Critical, Now).Alert!.Alert;
    }

    private DateTimeOffset Now => _time.GetUtcNow();

    public void Dispose()
    {
        _data.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void A_critical_alert_is_repeated_hourly_until_it_is_acknowledged_as_critical()
    {
        var warning = _alert with { Severity = Severity.Warning };
        Assert.Equal([AlertRaised], After(0, warning));
        Assert.Empty(After(61, warning));
        _responses.Acknowledge(warning, "A", null);
        Assert.Equal([AlertEscalated], After(0, _alert));
        Assert.Empty(After(59, _alert));
        Assert.Equal([AlertRepeated], After(1, _alert));
        _responses.Acknowledge(_alert, "B", null);
        Assert.Empty(After(61, _alert));
        Assert.Equal("B", OpenResponses().AcknowledgementOf(_alert)?.By);
    }

    [Fact]
    public void What_outlasts_a_silence_is_sent_and_what_ends_under_it_is_not()
    {
        _responses.AddSilence("FLEX", null, null, TimeSpan.FromMinutes(10), null, null);
        _responses.AddSilence("flex", "stripes", null, TimeSpan.FromDays(1), null, null);
        var brief = _alert with { Id = "brief" };

        Assert.Empty(After(0, _alert, brief));
        Assert.Empty(After(9, _alert, brief with { ResolvedAt = Now }));
        Assert.Equal([AlertRaised], After(1, _alert, brief with { ResolvedAt = Now }));
        Assert.Equal("stripes", Assert.Single(OpenResponses().Silences()).Check);
    }

    [Fact]
    public void A_trend_is_news_in_a_run_that_ended_hours_ago_and_outlasts_a_silence()
    {
        var record = Record("qc", _alert, _alert with { Id = "trend", Check = "trend", Metric = "medianTic", Severity = Severity.Warning });
        record = record with { Run = record.Run with { State = RunState.Complete, Verdict = Verdict.Pass, LastTileAt = Now.AddHours(-9) } };
        _responses.AddSilence("flex", "trend", null, TimeSpan.FromDays(1), null, null);

        var (silenced, told) = _news.Compare(record, new Told(), Now);
        _time.Advance(TimeSpan.FromDays(1));
        (var after, told) = _news.Compare(record, told, Now);

        Assert.Empty(silenced);
        Assert.Equal((AlertRaised, "#/trends?run=qc&metric=medianTic"), (Assert.Single(after).Kind, after[0].Page));
        Assert.Equal("trend", Assert.Single(_news.StillFiring(record, told, Now)).Alert!.Alert.Id);
    }

    [Fact]
    public void An_alert_from_before_there_were_receivers_is_no_news_and_neither_is_its_end()
    {
        var early = _alert with { RaisedAt = Now.AddSeconds(-1) };

        Assert.Empty(After(0, early));
        Assert.Empty(After(1, early with { ResolvedAt = Now }));
    }

    [Fact]
    public void Three_hundred_old_runs_are_one_message_and_hold_up_no_live_alert()
    {
        var old = Enumerable.Range(0, 300).Select(number => Record($"old{number}", _alert))
            .Select((record, number) => record with
            {
                Run = record.Run with { State = RunState.Complete, LastTileAt = Now.AddMinutes(-91), Verdict = (Verdict)(number % 3) },
            })
            .SelectMany(record => _news.Compare(record, new Told(), Now).News).ToArray();
        var (pace, live) = (new Pace(burst: 10, _time), Wording.Test("flex", Severity.Critical, Now));

        Assert.Equal([live], pace.Next([.. old, live]));
        Assert.Empty(pace.Next(old));
        _time.Advance(TimeSpan.FromMinutes(15));
        Assert.EndsWith("(and 199 more)", Wording.Digest(pace.Next(old), Now).Title);
    }

    [Fact]
    public void Beyond_the_burst_messages_wait_a_minute_and_leave_together_with_the_worst_on_top()
    {
        var pace = new Pace(burst: 2, _time);
        Notification[] waiting = [.. new[] { Severity.Warning, Severity.Critical, Severity.Warning }
            .Select((severity, number) => Wording.Test("flex", severity, Now.AddSeconds(number)))];
        pace.Spend();
        Assert.Single(pace.Next(waiting[..1]));
        pace.Spend();

        Assert.Empty(pace.Next(waiting));
        _time.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal("Test: a critical alert for flex (and 2 more)", Wording.Digest(pace.Next(waiting), Now).Title);
    }

    [Theory]
    [InlineData(0.6299, "Fail, 62% usable: run qc on flex is complete", "62% of the tissue is usable, and 7 ions show structure.\n")]
    [InlineData(null, "Fail: run qc on flex is complete", "0 spectra, from")]
    public void A_summary_leads_with_the_usable_share_if_there_is_one(double? share, string title, string opening)
    {
        var record = Record("qc", _alert) with { Overall = new Dictionary<string, double> { ["quality"] = 99 } };
        record = record with { Run = record.Run with { UsableShare = share, StructuredIons = share is null ? null : 7 } };

        var summary = Wording.Summary(RunCompleted, record, Now);

        Assert.Equal(title, summary.Title);
        Assert.StartsWith(opening, summary.Text);
        Assert.DoesNotContain("quality", summary.Text);
    }

    private Responses OpenResponses() => new(new AlertFiles(_data, NullLogger.Instance), new DataOrigin(false), _time);

    private NotificationKind[] After(int minutes, params AlertRecord[] alerts)
    {
        _time.Advance(TimeSpan.FromMinutes(minutes));
        (var news, _told) = _news.Compare(Record("run", alerts), _told, Now);
        return [.. news.Select(message => message.Kind)];
    }

    private RunRecord Record(string id, params AlertRecord[] alerts) => new()
    {
        Alerts = alerts,
        Run = new RunSummary
        {
            Id = id,
            Instrument = "flex",
            Folder = "",
            Name = id,
            Tiled = true,
            State = RunState.Acquiring,
            Verdict = Verdict.Fail,
            StartedAt = Now,
            LastTileAt = Now,
            UpdatedAt = Now,
        },
    };
}
