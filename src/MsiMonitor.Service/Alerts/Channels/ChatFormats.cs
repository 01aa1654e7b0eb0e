using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Service.Alerts.Channels;

/// <summary>Chat messages, built only of elements that take no markup, so that a run's name can neither link nor call on anybody.</summary>
internal static class ChatFormats
{
    private const string LinkLabel = "Open in MsiMonitor";

    /// <summary>Block Kit, which refuses a header beyond 150 characters and a section beyond 3,000.</summary>
    public static object Slack(Notification message, string? link)
    {
        object?[] blocks =
        [
            new { Type = "header", Text = Plain(PlainText.Line(message.Title, 150)) },
            message.Text is "" ? null : new { Type = "section", Text = Plain(PlainText.Cut(message.Text, 3_000)) },
            link is null ? null : new { Type = "section", Text = new { Type = "mrkdwn", Text = $"<{Escape(link)}|{LinkLabel}>" } },
        ];

        // The outer text is what a phone's notification shows, and is searched for <...> even without mrkdwn.
        return new { Text = Escape(PlainText.Line(message.Title, 300)), Mrkdwn = false, Blocks = blocks.OfType<object>() };

        static object Plain(string text) => new { Type = "plain_text", Text = text, Emoji = false };

        static string Escape(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");
    }

    /// <summary>An Adaptive Card, as a Workflows webhook takes it. A TextBlock would read Markdown; a TextRun does not.</summary>
    public static object Teams(Notification message, string? link)
    {
        var colour = message.Kind == NotificationKind.AlertResolved ? "Good"
            : message.Severity switch { Severity.Critical => "Attention", Severity.Warning => "Warning", _ => "Default" };
        var lines = PlainText.Cut(message.Text, 4_000).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var card = new
        {
            Type = "AdaptiveCard",
            Version = "1.4",
            Body = lines.Select(line => Block(line, "Default", "Default"))
                .Prepend(Block(PlainText.Line(message.Title, 300), "Bolder", colour)),
            Actions = link is null ? [] : new[] { new { Type = "Action.OpenUrl", Title = LinkLabel, Url = link } },
        };
        return new
        {
            Type = "message",
            Attachments = new[] { new { ContentType = "application/vnd.microsoft.card.adaptive", Content = card } }
        };

        static object Block(string text, string weight, string color) =>
            new { Type = "RichTextBlock", Inlines = new[] { new { Type = "TextRun", Text = text, Weight = weight, Color = color } } };
    }
}
