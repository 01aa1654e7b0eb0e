using System.Buffers;
using System.Globalization;
using System.Text;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Spectra.Tables;

/// <summary>Writes a comma-separated table.</summary>
internal static class CsvWriter
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    /// <param name="rows">Null and NaN become empty cells, and text stays text in a spreadsheet.</param>
    /// <exception cref="UnusableInputException">The file cannot be written.</exception>
    public static void Write(string path, IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows) =>
        OutputFile.Write(path, stream => Write(stream, header, rows));

    public static void Write(Stream stream, IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        foreach (var row in rows.Prepend(header))
        {
            text.WriteLine(string.Join(',', row.Select(Cell)));
        }
    }

    /// <summary>An apostrophe keeps a spreadsheet from running a text as a formula.</summary>
    public static string Text(string text)
    {
        text = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{text}" : text;
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    private static string Cell(object? value) => value switch
    {
        null or double.NaN or float.NaN => "",
        string text => Text(text),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
