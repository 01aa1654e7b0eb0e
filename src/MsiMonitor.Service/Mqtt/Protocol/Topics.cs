using System.Globalization;

namespace MsiMonitor.Service.Mqtt.Protocol;

/// <summary>The topics of docs/mqtt.md. A name is one level, so what a level cannot hold is percent-encoded.</summary>
internal static class Topics
{
    public const string Root = "msi/v1";

    public static string Alerts(string instrument) => $"{Root}/{Escape(instrument)}/alerts";

    public static string Status(string instrument) => $"{Root}/{Escape(instrument)}/status";

    public static string Receipts(string instrument) => $"{Root}/{Escape(instrument)}/+/receipt";

    /// <summary>The filters for all that is sent to a monitor of these instruments, or of every one if none is named.</summary>
    public static IEnumerable<string> Inbound(IEnumerable<string> instruments) =>
        from instrument in instruments.Select(Escape).DefaultIfEmpty("+")
        from tail in (string[])["tile/#", "end", "query"]
        select $"{Root}/{instrument}/+/{tail}";

    public static string Escape(string name) => string.Concat(name.Select(symbol =>
        symbol is '%' or '/' or '+' or '#' || char.IsControl(symbol) ? Uri.EscapeDataString([symbol]) : symbol.ToString()));

    /// <summary>The name in a level. It reaches logs and pages, so it keeps no control character.</summary>
    public static string Unescape(string level) => Printable(Uri.UnescapeDataString(level));

    public static string Printable(string text) => string.Concat(text.Select(symbol => char.IsControl(symbol) ? '\uFFFD' : symbol));

    /// <summary>A level as a number of up to nine digits, as in a tile's file name.</summary>
    public static int? Number(string level) =>
        level.Length <= 9 && int.TryParse(level, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
}

/// <summary>The topics of one run. Both levels are as they stand in a topic.</summary>
internal sealed record RunTopic(string Instrument, string Run)
{
    public string End => Below("end");

    public string Query => Below("query");

    public string Receipt => Below("receipt");

    /// <param name="path">The run's name, after its subfolders if it has any, with / between the parts.</param>
    public static RunTopic Of(string instrument, string path) => new(Topics.Escape(instrument), Topics.Escape(path));

    /// <summary>The run that a message to the monitor is about and the levels after it, or null for any other topic.</summary>
    public static (RunTopic Run, string[] Tail)? OfInbound(string topic) =>
        topic.Split('/') is ["msi", "v1", var instrument, var run, .. var tail] && tail is ["tile", ..] or ["end"] or ["query"]
            ? (new RunTopic(instrument, run), tail)
            : null;

    public string Tile(long number, long part, long parts) => Below(parts == 1 ? $"tile/{number}" : $"tile/{number}/{part}/{parts}");

    private string Below(string tail) => $"{Topics.Root}/{Instrument}/{Run}/{tail}";
}
