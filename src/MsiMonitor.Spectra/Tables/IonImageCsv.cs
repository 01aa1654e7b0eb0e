namespace MsiMonitor.Spectra.Tables;

/// <summary>An image as a CSV grid without a header: one row a raster line, and an empty cell where nothing was measured.</summary>
internal static class IonImageCsv
{
    /// <exception cref="UnusableInputException">The file is not such a grid.</exception>
    public static IonImage Read(string path, int maxPixels = Limits.Pixels)
    {
        using var csv = CsvReader.Open(path);
        var rows = new List<double[]>();
        var (titleLine, shortest, widest) = (-1, int.MaxValue, 0);
        var cells = 0L;
        UnusableInputException? spacer = null;
        while (csv.ReadAnyRow())
        {
            // A row of bare separators is a line that was not measured; a row without any is just a blank line.
            if (csv.IsComment || (csv.Count == 1 && csv.FilledCount == 0))
            {
                continue;
            }

            if (widest == 0 && IsTitle(csv))
            {
                rows.Clear();
                (titleLine, shortest, spacer) = (csv.Line, int.MaxValue, null);
                continue;
            }

            // A spreadsheet saves a spacer just as an unmeasured line is saved, and the scores depend on the size of the grid.
            if (csv.FilledCount == 0 && csv.Line == titleLine + 1)
            {
                spacer = csv.Unusable("the empty row may be a gap below the title or a line of the image; remove the title and any gap");
            }

            rows.Add([.. Enumerable.Range(0, csv.Count).Select(csv.Number)]);
            (shortest, widest) = (Math.Min(shortest, csv.Count), Math.Max(widest, Filled(rows[^1])));
            if (widest > shortest)
            {
                var other = csv.Count == shortest ? rows.Max(row => row.Length) : shortest;
                throw csv.Unusable($"there are {csv.Count} cells where an earlier row has {other}; an image's rows are equally long");
            }

            if ((cells += csv.Count) > maxPixels)
            {
                throw new UnusableInputException(path, Limits.TooManyPixels(maxPixels));
            }
        }

        if (widest == 0)
        {
            throw new UnusableInputException(path, "the file holds no numbers");
        }

        if (spacer is not null)
        {
            throw spacer;
        }

        if (rows is [var first, var second, ..] && CountsUp(first) && !IsRamp(second))
        {
            throw new UnusableInputException(path, "the first row numbers the columns; save the image without a header or an index");
        }

        var image = new IonImage(shortest, rows.Count);
        for (var y = 0; y < rows.Count; y++)
        {
            rows[y].AsSpan(0, shortest).CopyTo(image.Row(y));
        }

        return image;
    }

    /// <summary>A warning if only the right or the lower edge is empty, as stray separators would leave it; else null.</summary>
    public static string? DoubtAbout(IonImage image)
    {
        bool IsEmptyColumn(int x) => Enumerable.Range(0, image.Height).All(y => double.IsNaN(image[x, y]));
        bool IsEmptyRow(int y) => !image.Row(y).ContainsAnyExcept(double.NaN);

        var edge = IsEmptyColumn(image.Width - 1) && !IsEmptyColumn(0) ? "column"
            : IsEmptyRow(image.Height - 1) && !IsEmptyRow(0) ? "row"
            : null;
        return edge is null ? null : $"The last {edge} is empty and counts as part of the image. If its separators are stray, remove them.";
    }

    /// <summary>0, 1, 2 and so on, perhaps after an empty cell, as pandas writes by default.</summary>
    private static bool CountsUp(double[] row) =>
        (row is [double.NaN, .. var rest] ? rest : row) is [0, 1, ..] and { Length: >= 8 } numbers && IsRamp(numbers);

    private static bool IsRamp(double[] row) => row.Zip(row.Skip(1), (left, right) => right - left).All(step => step == 1);

    private static int Filled(double[] row) => Array.FindLastIndex(row, double.IsFinite) + 1;

    /// <summary>A row that starts with words and is not mostly numbers. A table's header is mostly numbers, and so is refused.</summary>
    private static bool IsTitle(CsvReader csv) =>
        !CsvNumber.IsMissing(csv[0]) && !csv.TryNumber(0, out _)
        && csv.IndexOf("x") < 0
        && 2 * Enumerable.Range(0, csv.FilledCount).Count(column => csv.TryNumber(column, out _)) < csv.FilledCount;
}
