using System.Globalization;
using System.Text.RegularExpressions;

namespace MsiMonitor.Spectra.Bruker.Sqlite;

/// <summary>A table's rows, with the column names of its CREATE statement. Its key must be its first column or columns.</summary>
internal sealed partial class Table(BTree tree, string sql)
{
    public long LastKey => tree.LastKey();

    public IEnumerable<Row> Rows => tree.From(long.MinValue).Select(values => new Row(Columns, values));

    private Dictionary<string, int> Columns => field ??= ParseColumns(sql);

    public IEnumerable<Row> Between(long first, long last) =>
        tree.From(first).TakeWhile(values => values[0] is long key && key <= last).Select(values => new Row(Columns, values));

    public Row? Find(long key) => Between(key, key).FirstOrDefault();

    private static Dictionary<string, int> ParseColumns(string sql)
    {
        var columns = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        var (depth, index, isNext) = (0, 0, true);
        foreach (var token in Tokens().Matches(sql).Select(match => match.Value).Where(token => token[0] is not ('-' or '/')))
        {
            depth += token switch { "(" => 1, ")" => -1, _ => 0 };
            if (depth == 1 && token is not ("(" or ")"))
            {
                // Constraints pass for columns too, but they come last and do no harm.
                if (isNext)
                {
                    columns.TryAdd(token.Trim('"', '\'', '`', '[', ']'), index++);
                }

                isNext = token == ",";
            }
        }

        return columns;
    }

    [GeneratedRegex("""--[^\n]*|/\*.*?\*/|'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|\w+|[(),]""", RegexOptions.Singleline)]
    private static partial Regex Tokens();
}

internal sealed class Row(Dictionary<string, int> columns, object?[] values)
{
    /// <summary>Null for NULL, and for a column that the table lacks.</summary>
    public object? this[string column] => columns.TryGetValue(column, out var index) && index < values.Length ? values[index] : null;

    public string? Text(string column) =>
        Convert.ToString(this[column], CultureInfo.InvariantCulture) is { Length: > 0 } text ? text : null;

    public long? Integer(string column) => this[column] as long?;

    public double? Number(string column) => this[column] switch
    {
        long whole => whole,
        double real when double.IsFinite(real) => real,
        _ => null,
    };
}
