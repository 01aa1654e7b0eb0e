using System.Security.Cryptography;
using System.Text;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Alerts;

internal enum NotificationKind
{
    AlertRaised,
    AlertEscalated,

    /// <summary>A critical alert still fires, and nobody has acknowledged it.</summary>
    AlertRepeated,
    AlertResolved,
    RunCompleted,

    /// <summary>A run that did not pass was read long after it was acquired. These wait, and leave together.</summary>
    RunCaughtUp,

    /// <summary>Any other text for people. It is never folded into a digest.</summary>
    Report,

    /// <summary>Several messages in one.</summary>
    Digest,
    Test,
}

/// <summary>A message for any channel. All its words are plain text, which each channel keeps from being read as markup.</summary>
internal sealed record Notification
{
    /// <summary>The same news always has the same id, so that a receiver can tell a repeat.</summary>
    public required string Id { get; init; }

    public required NotificationKind Kind { get; init; }

    public required DateTimeOffset At { get; init; }

    public required string Title { get; init; }

    public required string Text { get; init; }

    /// <summary>Null for what concerns every instrument.</summary>
    public string? Instrument { get; init; }

    public Severity? Severity { get; init; }

    /// <summary>Where to read more, relative to the service's public address.</summary>
    public string Page { get; init; } = "";

    public RunSummary? Run { get; init; }

    public ListedAlert? Alert { get; init; }

    /// <summary>What a digest stands for, oldest first.</summary>
    public IReadOnlyList<Notification> Items { get; init; } = [];

    /// <summary>Sixteen hex digits that stand for any text, where a file name or a header could not hold the text itself.</summary>
    public static string Fingerprint(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 8);
}
