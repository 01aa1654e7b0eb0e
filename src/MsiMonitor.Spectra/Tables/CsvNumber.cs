using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace MsiMonitor.Spectra.Tables;

/// <summary>Numbers as spreadsheets write them in any locale: with either decimal mark, and perhaps with grouped thousands.</summary>
internal static class CsvNumber
{
    private const int MaxLength = 64;
    private const char FirstFullWidth = '\uFF01';
    private const char LastFullWidth = '\uFF5E';

    /// <summary>Spaces of three widths and apostrophes, which only ever group digits.</summary>
    private static readonly SearchValues<char> GroupMarks = SearchValues.Create(" \u00A0\u202F\u2009'\u2019");

    private static readonly SearchValues<char> NumberChars = SearchValues.Create("0123456789.,+-eE \u00A0\u202F\u2009'\u2019\u2212");

    private static readonly string[] MissingWords = ["NA", "NaN", "N/A", "#N/A", "null", "None", "-"];

    /// <summary>True for an empty cell, and for what R, pandas and spreadsheets write in place of a value.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell)
    {
        foreach (var word in MissingWords)
        {
            if (cell.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return cell.IsEmpty;
    }

    /// <summary>The decimal mark that this cell proves. Null if it has none, or if its mark could group thousands, as in 1,234.</summary>
    public static char? EvidentDecimalMark(ReadOnlySpan<char> cell)
    {
        var last = cell.LastIndexOfAny('.', ',');
        if (last < 0 || cell.ContainsAnyExcept(NumberChars) || !cell.ContainsAnyInRange('0', '9') || cell[..last].Contains(cell[last]))
        {
            return null;
        }

        var whole = cell[..last].TrimStart("+-\u2212");
        var couldGroup = whole is [not '0', ..] and { Length: <= 3 } && !whole.ContainsAnyExceptInRange('0', '9')
            && IsGroup(cell[(last + 1)..]);
        return couldGroup ? null : cell[last];
    }

    /// <summary>The common case, quickly: up to 15 digits with at most one point, which one exact division rounds correctly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParsePlain(ReadOnlySpan<char> cell, bool allowsPoint, out double value)
    {
        var (digits, divisor) = (0L, 0L);
        value = 0;
        foreach (var symbol in cell)
        {
            if (char.IsAsciiDigit(symbol))
            {
                (digits, divisor) = ((10 * digits) + (symbol - '0'), 10 * divisor);
            }
            else if (symbol == '.' && allowsPoint && divisor == 0)
            {
                divisor = 1;
            }
            else
            {
                return false;
            }
        }

        value = divisor == 0 ? digits : (double)digits / divisor;
        return cell.Length <= 15 && cell.Length > (divisor == 0 ? 0 : 1);
    }

    /// <summary>False unless the cell is a finite number.</summary>
    /// <param name="decimalMark">The mark to assume where the cell does not show its own.</param>
    public static bool TryParse(ReadOnlySpan<char> cell, char decimalMark, out double value)
    {
        value = double.NaN;
        if (cell.Length > MaxLength)
        {
            return false;
        }

        if (cell.ContainsAnyInRange(FirstFullWidth, LastFullWidth))
        {
            return TryParse(ToHalfWidth(cell), decimalMark, out value);
        }

        decimalMark = EvidentDecimalMark(cell) ?? decimalMark;
        Span<char> plain = stackalloc char[MaxLength];
        var length = 0;
        for (var i = 0; i < cell.Length; i++)
        {
            var symbol = cell[i];
            if (char.IsAsciiDigit(symbol) || symbol == decimalMark || !(symbol is '.' or ',' || GroupMarks.Contains(symbol)))
            {
                plain[length++] = symbol == decimalMark ? '.' : symbol == '\u2212' ? '-' : symbol;
            }
            else if (!StartsWithGroup(cell[(i + 1)..]) || length == 0 || plain[..length].Contains('.'))
            {
                return false;
            }
        }

        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    /// <summary>East Asian keyboards type the full-width forms of ASCII.</summary>
    public static string ToHalfWidth(ReadOnlySpan<char> text) =>
        string.Concat(text.ToString().Select(c => c is >= FirstFullWidth and <= LastFullWidth ? (char)(c - FirstFullWidth + '!') : c));

    private static bool IsGroup(ReadOnlySpan<char> text) => text.Length == 3 && !text.ContainsAnyExceptInRange('0', '9');

    private static bool StartsWithGroup(ReadOnlySpan<char> text) => IsGroup(text) || text.IndexOfAnyExceptInRange('0', '9') == 3;
}
