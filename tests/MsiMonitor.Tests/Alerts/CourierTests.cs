using System.Collections.Concurrent;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Metrics;
using MsiMonitor.Service.Store;
using MsiMonitor.Tests.Support;
using static MsiMonitor.Tests.Web.RunningService;

namespace MsiMonitor.Tests.Alerts;

/// <summary>One courier and a real receiver, on a clock that moves only when a test moves it.</summary>
public sealed class CourierTests : IAsyncLifetime, IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Clock _time = new();
    private readonly Hooks _hooks = new();
    private readonly CancellationTokenSource _stop = new();
    private DataFolder _data = null!;
    private Courier _courier = null!;
    private Task _running = Task.CompletedTask;

    private Notification Message => Wording.Test("flex", Severity.Critical, _time.GetUtcNow());

    public Task InitializeAsync() => Task.FromResult(_data = DataFolder.Open(_folder.Path));

    public async Task DisposeAsync()
    {
        await _stop.CancelAsync();
        await Task.WhenAny(_running);
        await _hooks.DisposeAsync();
    }

    public void Dispose() => Array.ForEach<IDisposable>([_courier, _stop, _data, _folder], part => part.Dispose());

    [Theory]
    [InlineData(null, new[] { 1, 2, 4, 8, 16, 32, 60, 60 })]
    [InlineData("soon", new[] { 1 })]
    [InlineData("3", new[] { 3, 3, 4 })]
    [InlineData("120", new[] { 120, 120 })]
    [InlineData("Fri, 31 Dec 2100 00:00:00 GMT", new[] { 3_600 })]
    public async Task Pauses_double_up_to_a_minute_or_last_as_asked_up_to_an_hour(string? retryAfter, int[] seconds)
    {
        (_hooks.Status["r"], _hooks.RetryAfter) = (429, retryAfter);
        Start(ReceiverKind.Webhook, Message);

        foreach (var expected in seconds)
        {
            Assert.Equal(expected, (await _time.NextPauseAsync()).TotalSeconds);
            _time.Advance(TimeSpan.FromSeconds(expected));
        }
    }

    [Fact]
    public async Task A_message_is_given_up_after_a_day_of_failures_and_a_younger_one_is_kept()
    {
        _hooks.Status["r"] = 503;
        Start(ReceiverKind.Webhook, Message);
        await _time.NextPauseAsync();
        _time.Advance(TimeSpan.FromHours(23.9));
        await _time.NextPauseAsync();
        var younger = Message;
        _courier.Offer(younger);
        Assert.Equal(2, _courier.Status.Waiting);

        _time.Advance(TimeSpan.FromHours(0.1));
        var pause = await _time.NextPauseAsync();
        Assert.Equal(1, _courier.Status.Waiting);
        _hooks.Status.Clear();
        _time.Advance(pause);

        await Eventually(() => Task.FromResult(_courier.Status is { Waiting: 0, Problem: null }));
        Assert.Equal(younger.Id, (string?)Assert.Single(_hooks.Taken("r"))["id"]);
    }

    [Fact]
    public async Task Alertmanager_gets_a_new_lease_each_minute_and_no_oftener()
    {
        var (firing, start) = (Message, _time.GetUtcNow());
        Start(ReceiverKind.Alertmanager);

        for (var seconds = 0; seconds <= 120; seconds += 20, _time.Advance(TimeSpan.FromSeconds(20)))
        {
            _courier.KeepFiring([firing]);
            await Eventually(() => Task.FromResult(_courier.Status.Waiting == 0));
        }

        Assert.Equal(
            [15, 16, 17], _hooks.Taken("r/api/v2/alerts").Select(body => ((DateTimeOffset)body[0]!["endsAt"]! - start).TotalMinutes));
    }

    private void Start(ReceiverKind kind, params Notification[] waiting)
    {
        var settings = new ServiceSettings { Receivers = [new() { Name = "r", Kind = kind, Url = _hooks.Url("r") }] };
        var metrics = new DeliveryMetrics(Prometheus.Metrics.WithCustomRegistry(Prometheus.Metrics.NewCustomRegistry()), settings);
        var queue = new ReceiverQueue(new AlertFiles(_data, NullLogger.Instance), "r");
        Array.ForEach(waiting, queue.Add);

        var receiver = Receiver.Open(settings.Receivers[0], settings.Http, new DataOrigin(false), new Untimed(_time));
        _courier = new Courier(receiver, queue, settings.Alerts, metrics, _time, NullLogger.Instance);
        _running = _courier.RunAsync(_stop.Token);
    }

    /// <summary>Tells of each pause once it has begun.</summary>
    private sealed class Clock : FakeTimeProvider
    {
        private readonly ConcurrentQueue<TimeSpan> _pauses = [];

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = base.CreateTimer(callback, state, dueTime, period);
            _pauses.Enqueue(dueTime);
            return timer;
        }

        public async Task<TimeSpan> NextPauseAsync()
        {
            var pause = TimeSpan.Zero;
            await Eventually(() => Task.FromResult(_pauses.TryDequeue(out pause)));
            return pause;
        }
    }

    /// <summary>Shows another clock's time but leaves timers to the system, so that a timeout is not taken for a pause.</summary>
    private sealed class Untimed(TimeProvider shown) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => shown.GetUtcNow();
    }
}
