using System.Globalization;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Spectra.Tables;

/// <summary>
/// The two files that SCiLS Lab exports: intensities, with one row an m/z and one column a spot ("m/z;Spot 1;Spot 2"),
/// and the spots' stage positions ("Spot index;x;y"). The column "Spot N" belongs to spot index N - 1.
/// </summary>
internal sealed record SpotExport(string IntensitiesPath, string SpotsPath)
{
    public const string SpotIndex = "Spot index";

    private enum Part
    {
        Neither,
        Intensities,
        Spots,
    }

    /// <exception cref="UnusableInputException">The file is not readable CSV.</exception>
    public static bool IsPart(string path) => Identify(path) != Part.Neither;

    /// <summary>Finds the other file in the same folder: of those of the right kind, the one whose name is most like this one's.</summary>
    public static SpotExport Find(string path)
    {
        var wanted = Identify(path) == Part.Spots ? Part.Intensities : Part.Spots;
        var description = wanted == Part.Spots ? "spot positions (Spot index;x;y)" : "intensities (m/z;Spot 1;...)";
        var partners = InputFile.List(InputFile.FolderOf(path))
            .Where(file => Path.GetExtension(file).ToUpperInvariant() is ".CSV" or ".TSV" or ".TXT")
            .GroupBy(file => Likeness(Path.GetFileName(file), Path.GetFileName(path)))
            .OrderByDescending(alike => alike.Key)
            .Select(alike => alike.Where(file => IdentifyNeighbour(file) == wanted).ToList())
            .FirstOrDefault(files => files.Count > 0);
        return partners switch
        {
            [var partner] => wanted == Part.Spots ? new SpotExport(path, partner) : new SpotExport(partner, path),
            null => throw new UnusableInputException(path, $"it is half of an export; put the file of {description} in the same folder"),
            _ => throw new UnusableInputException(path, $"several files beside it hold {description}; give each export its own folder"),
        };
    }

    public static bool IsIntensityHeader(CsvReader csv) =>
        csv.FilledCount > 1 && !csv.IsComment
        && Enumerable.Range(0, csv.FilledCount).Count(i => SpotIndexOf(csv[i]) is not null) * 2 >= csv.FilledCount;

    /// <summary>The spot index that a column named "Spot N" belongs to.</summary>
    public static long? SpotIndexOf(ReadOnlySpan<char> name) =>
        name.StartsWith("Spot", StringComparison.OrdinalIgnoreCase)
        && long.TryParse(name[4..].TrimStart("._"), NumberStyles.AllowLeadingWhite, CultureInfo.InvariantCulture, out var number)
            ? number - 1
            : null;

    private static Part Identify(string path)
    {
        using var csv = CsvReader.Open(path);
        return !csv.SkipTo(() => IsIntensityHeader(csv) || (csv.IndexOf("x") >= 0 && csv.IndexOf("y") >= 0)) ? Part.Neither
            : IsIntensityHeader(csv) ? Part.Intensities
            : csv.IndexOf(SpotIndex) >= 0 && Enumerable.Range(0, csv.Count).All(column => MzLabel.Parse(csv[column]) is null) ? Part.Spots
            : Part.Neither;
    }

    private static Part IdentifyNeighbour(string path)
    {
        try
        {
            return Identify(path);
        }
        catch (UnusableInputException)
        {
            return Part.Neither;
        }
    }

    /// <summary>The characters that two names share at their start and at their end.</summary>
    private static int Likeness(string one, string other) =>
        one.AsSpan().CommonPrefixLength(other) + one.Reverse().Zip(other.Reverse()).TakeWhile(pair => pair.First == pair.Second).Count();
}
