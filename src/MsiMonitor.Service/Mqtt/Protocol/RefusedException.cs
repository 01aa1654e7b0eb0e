namespace MsiMonitor.Service.Mqtt.Protocol;

/// <summary>A message that would fail however often it came, and so is acknowledged and answered with the reason.</summary>
/// <param name="kind">One of the constants, which are label values of a metric.</param>
/// <param name="reason">A lower-case phrase without a full stop. It may quote the sender, so it is cut and made printable.</param>
internal sealed class RefusedException(string kind, string reason, Exception? inner = null)
    : Exception(Topics.Printable(reason.Length > MaxLength ? reason[..MaxLength] : reason), inner)
{
    public const string BadMessage = "bad-message";
    public const string NotATile = "not-a-tile";
    public const string TooLarge = "too-large";
    public const string UnreadableAtSender = "unreadable-at-sender";

    private const int MaxLength = 300;

    public static IReadOnlyList<string> Kinds { get; } = [BadMessage, NotATile, TooLarge, UnreadableAtSender];

    public string Kind => kind;

    public static RefusedException Beyond(long maxBytes) =>
        new(TooLarge, $"it holds more than {maxBytes / 1_000_000} MB; send smaller tiles, or raise mqtt.max_tile_megabytes");
}
