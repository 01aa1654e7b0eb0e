using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using MsiMonitor.Spectra.Files;
using nietras.SeparatedValues;

namespace MsiMonitor.Spectra.Tables;

/// <summary>
/// Reads CSV row by row as people save it: in any common encoding, with any common separator and decimal mark, and with quotes,
/// titles, # comments, blank rows and trailing separators.
/// </summary>
internal sealed partial class CsvReader : IDisposable
{
    private const int MaxTitleRows = 200;

    private readonly FileStream _file;
    private readonly long _length;
    private readonly CsvDialect _dialect;
    private readonly SepReader _rows;
    private int _nextLine = 1;

    private CsvReader(string path, FileStream file)
    {
        (Path, _file, _length) = (path, file, file.Length);
        using (var sample = TextDecoding.Open(file))
        {
            _dialect = CsvDialect.Detect(path, sample);
        }

        var text = TextDecoding.Open(file);
        for (; _nextLine <= _dialect.PreambleLines; _nextLine++)
        {
            SkipLine(text);
        }

        var options = new SepReaderOptions(new Sep(_dialect.Separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };
        _rows = options.From(text);
    }

    public string Path { get; }

    /// <summary>The current row's line in the file, from 1.</summary>
    public int Line { get; private set; }

    /// <summary>The cells in the current row, empty ones at its end included.</summary>
    public int Count { get; private set; }

    /// <summary>The cells up to the last one that is not empty.</summary>
    public int FilledCount { get; private set; }

    /// <summary>A spreadsheet's errors start with # too, and must not make their row vanish.</summary>
    public bool IsComment => this[0] is ['#', ..] && !SpreadsheetError().IsMatch(this[0]);

    public double Progress => Math.Min(1, (double)_file.Position / _length);

    /// <summary>A cell without its quotes and padding; empty beyond the end of the row. Valid until the next row is read.</summary>
    public ReadOnlySpan<char> this[int column] => column < Count ? _rows.Current[column].Span.Trim().Trim("\uFEFF\u200B\u001A\0") : [];

    /// <exception cref="UnusableInputException">The file cannot be read, is empty, or is not text.</exception>
    public static CsvReader Open(string path)
    {
        var file = InputFile.Open(path);
        try
        {
            return new CsvReader(path, file);
        }
        catch (Exception failure)
        {
            file.Dispose();
            if (IsReadFailure(failure))
            {
                throw Explain(path, failure);
            }

            throw;
        }
    }

    /// <summary>Moves to the next row that is neither blank nor a comment.</summary>
    public bool Read()
    {
        while (ReadAnyRow())
        {
            if (FilledCount > 0 && !IsComment)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Moves to the next row, whatever it holds.</summary>
    public bool ReadAnyRow()
    {
        try
        {
            Count = _rows.MoveNext() ? _rows.Current.ColCount : 0;
        }
        catch (Exception failure) when (IsReadFailure(failure))
        {
            throw Explain(Path, failure);
        }

        var row = Count > 0 ? _rows.Current.Span : [];
        (Line, _nextLine) = (_nextLine, _nextLine + 1 + row.Count('\n'));
        if (row.Count('"') % 2 == 1 && row.TrimEnd().ContainsAny('\n', '\r'))
        {
            // The row has swallowed the rest of the file.
            throw Unusable("a quote is never closed");
        }

        FilledCount = Count;
        while (FilledCount > 0 && this[FilledCount - 1].IsEmpty)
        {
            FilledCount--;
        }

        return Count > 0;
    }

    /// <summary>Skips titles up to the row that has all of <paramref name="names"/>, and returns their columns.</summary>
    /// <exception cref="UnusableInputException">There is no such row.</exception>
    public int[] ReadHeader(params string[] names) =>
        SkipTo(() => names.All(name => IndexOf(name) >= 0))
            ? Array.ConvertAll(names, IndexOf)
            : throw new UnusableInputException(Path, $"no header row names the columns {string.Join(", ", names[..^1])} and {names[^1]}");

    /// <summary>Moves on to the first row near the top that <paramref name="isHeader"/> accepts. False if there is none.</summary>
    public bool SkipTo(Func<bool> isHeader)
    {
        for (var row = 0; row < MaxTitleRows && ReadAnyRow(); row++)
        {
            // Between spaces, NumPy's # is a cell of its own and would shift every name by one column.
            if (!(_dialect.Separator == ' ' && this[0] is "#") && isHeader())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The column of the current row with this name in any letter case, or -1. NumPy puts a # before the first name.</summary>
    public int IndexOf(string name)
    {
        for (var column = 0; column < FilledCount; column++)
        {
            if (this[column].TrimStart("# ").Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return column;
            }
        }

        return -1;
    }

    /// <summary>False if the cell is not a number. A missing value (empty, NA, NaN) is not one either.</summary>
    /// <exception cref="UnusableInputException">The cell is like 1,234, and nothing tells whether that is over a thousand.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryNumber(int column, out double value) =>
        (column < Count && CsvNumber.TryParsePlain(_rows.Current[column].Span, allowsPoint: _dialect.DecimalMark != ',', out value))
        || TryLocalNumber(column, out value);

    private bool TryLocalNumber(int column, out double value)
    {
        var cell = this[column];
        var hasUnexplainedComma = _dialect.DecimalMark is null && cell.Count(',') == 1;
        var isNumber = CsvNumber.TryParse(cell, _dialect.DecimalMark ?? (hasUnexplainedComma ? ',' : '.'), out value);

        // Spreadsheets separate with semicolons only where the comma is the decimal mark.
        return isNumber && hasUnexplainedComma && _dialect.Separator != ';' && CsvNumber.EvidentDecimalMark(cell) is null
            ? throw Unusable($"the comma in \"{cell}\" may mark decimals or thousands; save the file without thousands separators")
            : isNumber;
    }

    /// <summary>The cell as a number, NaN if the value is missing.</summary>
    /// <exception cref="UnusableInputException">The cell holds something else.</exception>
    public double Number(int column) =>
        TryNumber(column, out var value) ? value
        : CsvNumber.IsMissing(this[column]) ? double.NaN
        : throw Unusable($"\"{Excerpt(column)}\" in column {column + 1} is not a number");

    /// <exception cref="UnusableInputException">The row is wider than its header, so some cell is in the wrong column.</exception>
    public void RequireAtMost(int cells)
    {
        if (FilledCount > cells)
        {
            throw Unusable("there are more cells than the header has names; put a cell that holds the separator in quotes");
        }
    }

    /// <summary>The start of a cell, fit for quoting in a one-line message.</summary>
    public string Excerpt(int column) =>
        string.Concat(this[column].ToString().Take(40).Select(symbol => char.IsControl(symbol) ? ' ' : symbol));

    /// <summary>The exception for a fault in the current row.</summary>
    public UnusableInputException Unusable(string cause) => new(Path, $"on line {Line}, {cause}");

    public void Dispose()
    {
        _rows.Dispose();
        _file.Dispose();
    }

    private static bool IsReadFailure(Exception failure) => failure is IOException or NotSupportedException or InvalidDataException;

    /// <summary>In any language: #VALUE!, #WERT!, #¿NOMBRE?, #ЗНАЧ!, and the forms of #N/A, which have no closing mark.</summary>
    [GeneratedRegex(@"^#([¡¿]?\p{Lu}[\p{Lu}/.0]*[!?]|\p{Lu}[/.]\p{Lu}\.?|NV|SAKNAS|PUUTTUU|YOK)$")]
    private static partial Regex SpreadsheetError();

    /// <summary>Unlike ReadLine, it keeps nothing of a line that has no end.</summary>
    private static void SkipLine(StreamReader text)
    {
        int symbol;
        do
        {
            symbol = text.Read();
        }
        while (symbol is not (-1 or '\n') && (symbol != '\r' || text.Peek() == '\n'));
    }

    /// <summary>The limit is Sep's.</summary>
    private static UnusableInputException Explain(string path, Exception failure) => failure is IOException
        ? InputFile.Explain(path, failure)
        : new UnusableInputException(path, "a row exceeds the limit of 16 million characters, or a quote is never closed", failure);
}
