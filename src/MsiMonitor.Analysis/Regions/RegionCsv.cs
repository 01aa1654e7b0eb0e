using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Analysis.Regions;

/// <summary>Regions as CSV with the columns x, y and region. A pixel with an empty region lies in none.</summary>
internal static class RegionCsv
{
    public static RegionMap Read(string path)
    {
        using var csv = CsvReader.Open(path);
        var columns = csv.ReadHeader("x", "y", "region");
        var (map, width) = (new RegionMap(path), csv.FilledCount);
        while (csv.Read())
        {
            if (csv.FilledCount > width)
            {
                throw csv.Unusable("there are more cells than the header has names; put a name that holds the separator in quotes");
            }

            if (csv[columns[2]] is { IsEmpty: false } name)
            {
                map.Add(new Pixel(Position(csv, columns[0]), Position(csv, columns[1])), name.ToString());
            }
        }

        return map;
    }

    private static int Position(CsvReader csv, int column) => csv.Number(column) is var value && value == (int)value
        ? (int)value
        : throw csv.Unusable($"the position \"{csv.Excerpt(column)}\" is not a whole number");
}
