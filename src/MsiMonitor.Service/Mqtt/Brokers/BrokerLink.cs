using System.Buffers;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MsiMonitor.Service.Mqtt.Protocol;

namespace MsiMonitor.Service.Mqtt.Brokers;

/// <summary>A client that connects and subscribes again whenever it must, with a growing pause. MQTTnet has none of its own.</summary>
internal sealed class BrokerLink(BrokerAccess access, string clientId, TimeProvider time, ILogger log) : IPublisher
{
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan SessionExpiry = TimeSpan.FromDays(7);

    private readonly TaskCompletionSource _firstAttempt = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Connection? _connection;
    private bool _hasWarnedOfRefusal;

    public IReadOnlyList<string> Filters { get; init; } = [];

    /// <summary>Takes one message at a time. False leaves it unacknowledged and reconnects, so that the broker delivers it again.</summary>
    public Func<MqttApplicationMessage, bool> Receive { get; init; } = _ => true;

    /// <summary>The broker queues messages while the client is away.</summary>
    public bool IsPersistent { get; init; }

    /// <summary>Retained. The link never says goodbye, so the broker publishes it after an orderly stop too.</summary>
    public MqttApplicationMessage? Will { get; init; }

    /// <summary>Leaves it to another link to say that the broker has come or gone.</summary>
    public bool IsQuiet { get; init; }

    /// <summary>Why the link is down, as a lower-case phrase; null while it is subscribed.</summary>
    public string? Obstacle { get; private set; } = "the connection is being made";

    public string? Problem => Obstacle is { } obstacle ? $"The broker {access.Address} cannot be used: {obstacle}." : null;

    /// <summary>Completes when the first attempt has succeeded or failed.</summary>
    public Task FirstAttempt => _firstAttempt.Task;

    public int Connections { get; private set; }

    /// <summary>The size that a packet may have here. An MQTT 5 broker says if it wants them smaller than ours.</summary>
    public int MaxPacketBytes { get; private set; } = Messages.MaxBytes;

    public async Task RunAsync(CancellationToken stopping)
    {
        var pause = ShortestPause;
        while (!stopping.IsCancellationRequested)
        {
            var (startedAt, before) = (time.GetTimestamp(), Connections);
            var obstacle = await ServeAsync(stopping);
            var isNews = obstacle != Obstacle;
            Obstacle = obstacle;
            if (isNews && !IsQuiet && !stopping.IsCancellationRequested)
            {
                log.BrokerLost(Problem!);
            }

            _firstAttempt.TrySetResult();

            // A connection that is dropped at once, as when the disk is full, has not earned a short pause.
            pause = Connections > before && time.GetElapsedTime(startedAt) > LongestPause ? ShortestPause : pause;
            await Task.Delay(pause, time, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            pause = 2 * pause < LongestPause ? 2 * pause : LongestPause;
        }
    }

    public async Task<bool> TryPublishAsync(MqttApplicationMessage message, CancellationToken cancellation)
    {
        if (_connection is not { } connection)
        {
            return false;
        }

        try
        {
            using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, connection.Closed);
            var result = await connection.Client.PublishAsync(message, either.Token).WaitAsync(either.Token);
            if (!result.IsSuccess && !_hasWarnedOfRefusal)
            {
                _hasWarnedOfRefusal = true;
                log.PublishRefused(access.Address, message.Topic, result.ReasonCode);
            }

            return result.IsSuccess;
        }
        catch (Exception)
        {
            // How a lost connection shows depends on the moment, and the loop that mends it says why.
            cancellation.ThrowIfCancellationRequested();
            return false;
        }
    }

    /// <summary>One connection from start to end. Each has a new client, so that no message is acknowledged on its successor.</summary>
    private async Task<string> ServeAsync(CancellationToken stopping)
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        using var closed = new CancellationTokenSource();
        var ended = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        client.DisconnectedAsync += _ => Task.FromResult(ended.TrySetResult("it closed the connection"));
        client.ApplicationMessageReceivedAsync += received =>
        {
            received.ProcessingFailed = ended.Task.IsCompleted || !Receive(received.ApplicationMessage);
            return Task.FromResult(received.ProcessingFailed && ended.TrySetResult("a message from it could not be stored"));
        };

        try
        {
            if (await ConnectAsync(client, stopping) is { } refusal)
            {
                return refusal;
            }

            (_connection, Obstacle) = (new Connection(client, closed.Token), null);
            Connections++;
            if (!IsQuiet)
            {
                log.BrokerConnected(access.Address);
            }

            _firstAttempt.TrySetResult();
            return await ended.Task.WaitAsync(stopping);
        }
        catch (Exception problem)
        {
            return problem is OperationCanceledException or MqttCommunicationTimedOutException
                ? "it does not answer"
                : $"the connection failed ({problem.GetBaseException().Message.TrimEnd('.')})";
        }
        finally
        {
            _connection = null;
            ended.TrySetResult("");
            await closed.CancelAsync();
        }
    }

    /// <returns>Why the broker said no, or null.</returns>
    private async Task<string?> ConnectAsync(IMqttClient client, CancellationToken stopping)
    {
        using var timeout = new CancellationTokenSource(ConnectTimeout, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stopping, timeout.Token);
        var result = await client.ConnectAsync(Options(), either.Token);
        switch (result.ResultCode)
        {
            case MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized:
                return "it refuses the user and password, or wants them";
            case MqttClientConnectResultCode.UnsupportedProtocolVersion:
                return "it does not speak this version of MQTT; set the protocol to 3.1.1";
            case not MqttClientConnectResultCode.Success:
                return $"it refuses the connection ({result.ResultCode})";
        }

        MaxPacketBytes = (int)Math.Min(Messages.MaxBytes, result.MaximumPacketSize is > 0 and var size ? size : uint.MaxValue);
        if (Filters.Count == 0)
        {
            return null;
        }

        var subscribed = await client.SubscribeAsync(new() { TopicFilters = [.. Filters.Select(Subscription)] }, either.Token);
        return subscribed.Items.FirstOrDefault(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2) is { } denied
            ? $"it refuses the subscription to {denied.TopicFilter.Topic}"
            : null;
    }

    /// <summary>A tile that was sent as retained by mistake should not come again with every connection.</summary>
    private MqttTopicFilter Subscription(string filter) => new()
    {
        Topic = filter,
        QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce,
        RetainHandling = access.IsVersion5 ? MqttRetainHandling.SendAtSubscribeIfNewSubscriptionOnly : MqttRetainHandling.SendAtSubscribe,
    };

    private MqttClientOptions Options()
    {
        var options = access.Options().WithClientId(clientId).WithCleanStart(!IsPersistent);
        if (IsPersistent && access.IsVersion5)
        {
            options.WithSessionExpiryInterval((uint)SessionExpiry.TotalSeconds);
        }

        if (Will is { } will)
        {
            options.WithWillTopic(will.Topic).WithWillPayload(will.Payload.ToArray()).WithWillRetain()
                .WithWillQualityOfServiceLevel(will.QualityOfServiceLevel);
        }

        return options.Build();
    }

    private sealed record Connection(IMqttClient Client, CancellationToken Closed);
}
