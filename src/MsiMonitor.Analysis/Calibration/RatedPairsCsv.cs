using System.Text.RegularExpressions;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Analysis.Calibration;

/// <summary>Rated pairs as CSV: left, right, then rating or rating1, rating2 ... or both, and perhaps highAgreement.</summary>
internal static partial class RatedPairsCsv
{
    private const double LargestRating = 1e9;

    /// <exception cref="UnusableInputException">The file is not such a table, or names an image that is not there.</exception>
    public static IReadOnlyList<RatedPair> Read(string path, ImageFolder images)
    {
        using var csv = CsvReader.Open(path);
        var sides = csv.ReadHeader("left", "right");
        var (mean, flag) = (csv.IndexOf("rating"), csv.IndexOf("highAgreement"));
        var raters = Enumerable.Range(0, csv.Count).Where(column => RaterColumn().IsMatch(csv[column])).ToList();
        if (mean < 0 && raters.Count == 0)
        {
            throw csv.Unusable("the header has neither a column rating nor rating1, rating2 and so on");
        }

        var (width, pairs) = (csv.FilledCount, new List<RatedPair>());
        while (csv.Read())
        {
            if (csv.FilledCount > width)
            {
                throw csv.Unusable("there are more cells than the header has names");
            }

            var (left, right) = (Image(csv, sides[0], images), Image(csv, sides[1], images));
            var singles = raters.Select(column => Rating(csv, column)).OfType<double>().ToList();
            var rating = Rating(csv, mean) ?? (singles.Count > 0 ? singles.Average() : throw csv.Unusable("the pair has no rating"));
            pairs.Add(left != right
                ? new RatedPair(left, right, rating) { IsHighAgreement = flag >= 0 && Flag(csv, flag), SingleRatings = singles }
                : throw csv.Unusable($"{left} is paired with itself"));
        }

        return pairs;
    }

    private static string Image(CsvReader csv, int column, ImageFolder images) =>
        images.Find(csv[column].ToString()) ?? throw csv.Unusable($"the image \"{csv.Excerpt(column)}\" is not in {images.Path}");

    private static double? Rating(CsvReader csv, int column) => (column < 0 ? double.NaN : csv.Number(column)) switch
    {
        double.NaN => null,
        < -LargestRating or > LargestRating => throw csv.Unusable($"the rating {csv.Excerpt(column)} is beyond ±{LargestRating:N0}"),
        var rating => rating,
    };

    private static bool Flag(CsvReader csv, int column) => csv[column].ToString().ToUpperInvariant() switch
    {
        "TRUE" or "YES" => true,
        "FALSE" or "NO" => false,
        _ => csv.Number(column) is not (0 or double.NaN),
    };

    [GeneratedRegex(@"^rating[ _]?\d+$", RegexOptions.IgnoreCase)]
    private static partial Regex RaterColumn();
}
