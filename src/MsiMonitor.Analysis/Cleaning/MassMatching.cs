using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Analysis.Cleaning;

internal sealed record LibraryMass(double Mz, string? Name = null);

/// <param name="Features">The m/z of the features that match, ascending. Empty if none does.</param>
internal sealed record MassMatch(double Mz, string? Name, double[] Features);

/// <summary>Looks for a list of masses among a table's features.</summary>
internal static class MassMatching
{
    public static Tolerance DefaultTolerance => Tolerance.Ppm(5);

    /// <summary>One result for each library mass. The window lies around the library's mass, and includes its bounds.</summary>
    public static List<MassMatch> Match(CleanedTable table, IEnumerable<LibraryMass> library, Tolerance tolerance)
    {
        double[] features = [.. table.Columns.Select(column => table.Source.Mz[column]).Order()];
        return [.. library.Select(entry =>
        {
            // 500.0025 - 500 is not quite 5 ppm in binary.
            var reach = tolerance.At(entry.Mz) + (entry.Mz * 1e-12);
            return new MassMatch(entry.Mz, entry.Name, Array.FindAll(features, mz => Math.Abs(mz - entry.Mz) <= reach));
        })];
    }

    public static CleanedTable KeepMatched(this CleanedTable table, IEnumerable<MassMatch> matches)
    {
        var masses = matches.SelectMany(match => match.Features).ToHashSet();
        return table.RemoveFeatures("keep-matched", column => !masses.Contains(table.Source.Mz[column]), count =>
            $"Removed {count:N0} features that match no library mass.");
    }

    /// <summary>Reads CSV with a column mz, m/z or mass and perhaps a column name, or lines that each start with a mass.</summary>
    /// <exception cref="UnusableInputException">It is neither.</exception>
    public static List<LibraryMass> ReadLibrary(string path)
    {
        using var csv = CsvReader.Open(path);
        int MassColumn() => ((int[])[csv.IndexOf("mz"), csv.IndexOf("m/z"), csv.IndexOf("mass")]).FirstOrDefault(at => at >= 0, -1);
        if (!csv.SkipTo(() => MassColumn() >= 0 || MzLabel.Parse(csv[0]) is not null))
        {
            throw new UnusableInputException(path, "it has neither a column named mz nor a mass at the start of a line");
        }

        var hasHeader = MassColumn() >= 0;
        var (mass, name) = hasHeader ? (MassColumn(), csv.IndexOf("name")) : (0, 1);
        var (library, width) = (new List<LibraryMass>(), hasHeader ? csv.FilledCount : int.MaxValue);
        for (var hasRow = !hasHeader || csv.Read(); hasRow; hasRow = csv.Read())
        {
            csv.RequireAtMost(width);
            var mz = MzLabel.Parse(csv[mass]) ?? throw csv.Unusable($"{csv.Excerpt(mass)} is not a mass");
            library.Add(new LibraryMass(mz, name >= 0 && !csv[name].IsEmpty ? csv[name].ToString() : null));
        }

        return library.Count > 0 ? library : throw new UnusableInputException(path, "it lists no mass below its header");
    }
}
