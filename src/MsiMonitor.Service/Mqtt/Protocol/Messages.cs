using System.Buffers;
using System.Text.Json;
using MQTTnet;
using MQTTnet.Protocol;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Service.Mqtt.Protocol;

/// <summary>Builds and reads MQTT messages.</summary>
internal static class Messages
{
    /// <summary>The most that a message of ours holds, or JSON that is sent to us. Many brokers cap packets at 1 or 2 MB.</summary>
    public const int MaxBytes = 1_000_000;

    /// <summary>The most that a message to the monitor may hold. It is in memory whole, and a larger tile can come in parts.</summary>
    public const int MaxInboundBytes = 64_000_000;

    private static readonly JsonSerializerOptions Strict =
        new(JsonConventions.Options) { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    public static MqttApplicationMessage Binary(string topic, byte[] payload) =>
        new() { Topic = topic, PayloadSegment = payload, QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce };

    public static MqttApplicationMessage Json<T>(string topic, T value, bool isRetained = false)
    {
        var message = Binary(topic, JsonSerializer.SerializeToUtf8Bytes(value, JsonConventions.Options));
        message.Retain = isRetained;
        return message;
    }

    public static string TooLarge(int limit) => FormattableString.Invariant($"it exceeds the limit of {limit:N0} bytes for such a message")
        + (limit == MaxInboundBytes ? "; send a large tile in parts" : "");

    /// <summary>Null if the payload is not such a value. It may be a file that any editor saved.</summary>
    public static T? Read<T>(ReadOnlySequence<byte> payload)
        where T : class
    {
        if (payload.Length > MaxBytes)
        {
            return null;
        }

        using var text = TextDecoding.Open(new MemoryStream(payload.ToArray()));
        return Read<T>(text.ReadToEnd());
    }

    public static T? Read<T>(string json)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json, Strict);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
