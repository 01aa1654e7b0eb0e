namespace MsiMonitor.Service.Alerts.Channels;

internal static class PlainText
{
    /// <summary>Text for a header or a heading, where a line break in a run's name would begin another.</summary>
    public static string Line(string text, int most) =>
        Cut(string.Concat(text.ReplaceLineEndings(" ").Select(symbol => char.IsControl(symbol) ? ' ' : symbol)), most);

    /// <summary>At most so many UTF-16 units, without splitting a pair of them.</summary>
    public static string Cut(string text, int most) =>
        text.Length <= most ? text : $"{text[..(char.IsHighSurrogate(text[most - 2]) ? most - 2 : most - 1)]}…";
}
