using System.Text;
using System.Text.RegularExpressions;

namespace MsiMonitor.Spectra.Tables;

/// <summary>How a CSV file was saved, judged from its first lines.</summary>
/// <param name="DecimalMark">The point or the comma, or null if no number shows which.</param>
/// <param name="PreambleLines">Lines at the top that must not be parsed as CSV: a <c>sep=</c> line, and titles with a stray quote.</param>
internal sealed partial record CsvDialect(char Separator, char? DecimalMark, int PreambleLines)
{
    private const int SampleChars = 1 << 20;

    /// <summary>The sample ends sooner once it has so many lines.</summary>
    private const int SampleLines = 200;
    private const int BlockChars = 1 << 15;

    /// <summary>In order of precedence: a file with semicolons throughout may have decimal commas, but not the other way round.</summary>
    private const string Separators = "\t;|, ";

    public static CsvDialect Detect(string path, TextReader text)
    {
        var lines = Sample(path, text);
        var rows = lines.Where(line => line.AsSpan().TrimStart(" \t\"") is not ([] or ['#', ..]) && !SepLine().IsMatch(line)).ToList();
        var declared = lines.Select(line => SepLine().Match(line)).FirstOrDefault(match => match.Success)?.Groups[1].Value[0];
        var named = rows.Select(row => PositionHeader().Match(row)).LastOrDefault(match => match.Success)?.Groups[1].Value[0];
        var separator = declared ?? named ?? FindSeparator(rows);
        var titles = lines.TakeWhile(line => line.StartsWith('#') || MustBeSkipped(line) || !line.TrimEnd(separator).Contains(separator));
        return new CsvDialect(separator, FindDecimalMark(rows, separator), titles.ToList().FindLastIndex(MustBeSkipped) + 1);
    }

    private static bool MustBeSkipped(string line) => SepLine().IsMatch(line) || line.AsSpan().Count('"') % 2 == 1;

    private static List<string> Sample(string path, TextReader text)
    {
        var (start, block) = (new StringBuilder(), new char[BlockChars]);
        for (var lines = 0; lines < SampleLines && start.Length < SampleChars && text.ReadBlock(block) is > 0 and var count;)
        {
            start.Append(block, 0, count);
            lines += block.AsSpan(0, count).Count('\n');
        }

        var sample = start.ToString().AsSpan();
        var cause = sample.IsWhiteSpace() ? "the file is empty"
            : sample.StartsWith("PK\u0003\u0004") ? "it is a workbook or a zip archive; save the table as CSV"
            : sample.TrimEnd('\0').Contains('\0') ? "it is a binary file, not CSV text or imzML"
            : sample.TrimStart().StartsWith('<') ? "it is XML or HTML, not CSV; an imzML file's name must end in .imzML"
            : null;
        return cause is null
            ? [.. sample.ToString().Replace("\r\n", "\n").Split('\n', '\r')]
            : throw new UnusableInputException(path, cause);
    }

    /// <summary>The first candidate that at least half of the text uses, by length, so that neither titles nor footers decide.</summary>
    private static char FindSeparator(List<string> rows)
    {
        var bare = rows.ConvertAll(row => Quoted().Replace(row, "q").Trim(' '));
        var total = bare.Sum(row => row.Length);
        return Separators.FirstOrDefault(candidate => 2 * bare.Where(row => row.Contains(candidate)).Sum(row => row.Length) > total, ',');
    }

    /// <summary>A decimal comma anywhere outweighs points, which may be in column names that a spreadsheet kept as text.</summary>
    private static char? FindDecimalMark(List<string> rows, char separator)
    {
        char? found = null;
        foreach (var row in rows)
        {
            // Between commas, only a quoted cell can hold one. Most rows can thus add nothing.
            if (!row.Contains(separator == ',' ? '"' : ',') && (found is not null || !row.Contains('.')))
            {
                continue;
            }

            var cells = separator == ','
                ? Quoted().Matches(row).Select(match => match.Value).Concat(Quoted().Replace(row, "").Split(','))
                : row.Split(separator);
            foreach (var cell in cells)
            {
                found = CsvNumber.EvidentDecimalMark(cell.AsSpan().Trim(" \"")) ?? found;
                if (found == ',')
                {
                    return found;
                }
            }
        }

        return found;
    }

    [GeneratedRegex("""^"?sep=([\t -!$-/:-@|])["\s,;]*$""", RegexOptions.IgnoreCase)]
    private static partial Regex SepLine();

    /// <summary>A header that starts with x and y shows its separator, whichever others the names of regions below it hold.</summary>
    [GeneratedRegex("""^"?[xy]"?([\t;|,]) ?"?[xy]"?\1""", RegexOptions.IgnoreCase)]
    private static partial Regex PositionHeader();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();
}
