using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Analysis.Regions;

/// <summary>Regions as CSV with the columns x, y and region. A pixel with an empty region lies in none.</summary>
internal static class RegionCsv
{
    /// <param name="unnamed">The region of all pixels if the file has no such column. Null insists on the column.</param>
    public static IEnumerable<(Pixel Pixel, string Region)> Read(string path, string? unnamed = null)
    {
        using var csv = CsvReader.Open(path);
        var columns = unnamed is null ? csv.ReadHeader("x", "y", "region") : csv.ReadHeader("x", "y");
        var (label, width) = (csv.IndexOf("region"), csv.FilledCount);
        while (csv.Read())
        {
            csv.RequireAtMost(width);
            if ((label < 0 ? unnamed : csv[label].ToString()) is [_, ..] name)
            {
                yield return (new Pixel(Position(csv, columns[0]), Position(csv, columns[1])), name);
            }
        }
    }

    private static int Position(CsvReader csv, int column) => csv.Number(column) is var value && value == (int)value
        ? (int)value
        : throw csv.Unusable(
            FormattableString.Invariant($"the position \"{csv.Excerpt(column)}\" is not a whole number within ±{int.MaxValue:N0}"));
}
