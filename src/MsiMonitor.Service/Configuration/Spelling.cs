namespace MsiMonitor.Service.Configuration;

internal static class Spelling
{
    /// <summary>The mend for a word that is not among <paramref name="known"/>: the nearest one, or all of them if none is near.</summary>
    public static string Suggest(string word, IEnumerable<string> known)
    {
        var choices = known.ToArray();
        var nearest = choices.MinBy(choice => Distance(word, choice));
        if (nearest is null)
        {
            return "remove it";
        }

        return Distance(word, nearest) <= Math.Max(2, nearest.Length / 3) || nearest.StartsWith(word, StringComparison.OrdinalIgnoreCase)
            ? $"did you mean {nearest}?"
            : $"choose from {string.Join(", ", choices)}";
    }

    /// <summary>Levenshtein's distance, ignoring letter case.</summary>
    private static int Distance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                var substitution = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(substitution, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
