namespace MsiMonitor.Spectra.Tables;

/// <summary>Reads a <see cref="SpotExport"/> as a peak table. A spectrum is a column of the file, so the table is held in memory.</summary>
internal sealed class SpotExportReader : SpectrumReader
{
    private static readonly string TooFarOut =
        FormattableString.Invariant($"the position exceeds the limit of ±{int.MaxValue:N0} µm");

    private static readonly string TooFarApart =
        FormattableString.Invariant($"its spots lie further apart than the limit of {int.MaxValue:N0} pixels");

    private readonly NoteTally _notes = new();
    private readonly VisitedPixels _visited;
    private readonly List<double[]> _rows = [];
    private readonly Pixel?[] _pixels;
    private readonly FeatureAxis _axis;
    private int _next;

    private SpotExportReader(SpotExport export, long maxBytes)
    {
        var spots = ReadSpots(export.SpotsPath);
        var raster = new StageRaster([.. spots.Values]);
        using var csv = CsvReader.Open(export.IntensitiesPath);
        csv.SkipTo(() => SpotExport.IsIntensityHeader(csv));
        var spotColumns = Enumerable.Range(0, csv.FilledCount)
            .Select(column => (Column: column, Index: SpotExport.SpotIndexOf(csv[column])))
            .Where(spot => spot.Index is not null).OrderBy(spot => spot.Index).ToArray();
        _pixels = Array.ConvertAll(spotColumns, spot => spots.TryGetValue(spot.Index!.Value, out var at)
            ? raster.ToPixel(at) ?? throw new UnusableInputException(export.SpotsPath, TooFarApart)
            : (Pixel?)null);
        if (Array.TrueForAll(_pixels, pixel => pixel is null))
        {
            throw new UnusableInputException(csv.Path, $"none of its spots is listed in {Path.GetFileName(export.SpotsPath)}");
        }

        var features = ReadRows(csv, Array.ConvertAll(spotColumns, spot => spot.Column), maxBytes);
        Header = new RunHeader
        {
            Name = Path.GetFileNameWithoutExtension(csv.Path),
            Features = features,
            PixelSizeMicrons = raster.PitchX is { } pitch ? Math.Round(pitch, 2) : null,
        };
        (_axis, _visited) = (new FeatureAxis(features), new VisitedPixels(_notes));
        _notes.Add($"The intensities are from {Path.GetFileName(csv.Path)} and the positions from {Path.GetFileName(export.SpotsPath)}.");
    }

    public override RunHeader Header { get; }

    public override IReadOnlyList<string> Notes => _notes.ToSentences();

    public override double Progress => (double)_next / _pixels.Length;

    /// <param name="path">Either file of the export.</param>
    /// <param name="maxBytes">The most that the table may take; by default three quarters of the memory.</param>
    public static SpotExportReader Open(string path, long? maxBytes = null) =>
        new(SpotExport.Find(path), maxBytes ?? (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3));

    public override bool Read(Spectrum spectrum)
    {
        if (_next == _pixels.Length)
        {
            return false;
        }

        var spot = _next++;
        if (_pixels[spot] is not { } pixel)
        {
            _notes.Reject(spectrum, "the spot is not in the list of positions");
            return true;
        }

        _axis.Prepare(spectrum, pixel);
        _visited.Visit(pixel);
        var intensity = spectrum.Intensity;
        for (var i = 0; i < intensity.Length; i++)
        {
            intensity[i] = _rows[_axis.Order[i]][spot];
        }

        if (intensity.Contains(double.NaN))
        {
            _notes.Reject(spectrum, "a cell is not a number");
        }

        return true;
    }

    private static SortedDictionary<long, (double X, double Y)> ReadSpots(string path)
    {
        using var csv = CsvReader.Open(path);
        var columns = csv.ReadHeader(SpotExport.SpotIndex, "x", "y");
        var spots = new SortedDictionary<long, (double X, double Y)>();
        while (csv.Read())
        {
            if (csv.TryNumber(columns[0], out var index)
                && (csv.Number(columns[1]), csv.Number(columns[2])) is (not double.NaN, not double.NaN) at)
            {
                spots[(long)index] = Math.Max(Math.Abs(at.Item1), Math.Abs(at.Item2)) <= int.MaxValue ? at : throw csv.Unusable(TooFarOut);
            }
        }

        return spots.Count > 0 ? spots : throw new UnusableInputException(path, "the file lists no spot with a position below its header");
    }

    private List<double> ReadRows(CsvReader csv, int[] spotColumns, long maxBytes)
    {
        var (mzColumn, width) = (Math.Max(0, csv.IndexOf("m/z")), csv.FilledCount);
        var features = new List<double>();
        while (csv.Read())
        {
            if (MzLabel.Parse(csv[mzColumn]) is not { } mz)
            {
                _notes.Add("Rows without an m/z are ignored.");
                continue;
            }

            if (csv.Count < width || csv.FilledCount > width)
            {
                throw csv.Unusable($"there are {csv.Count} cells where the header has {width}; export the file again");
            }

            features.Add(mz);
            if ((long)sizeof(double) * features.Count * spotColumns.Length > maxBytes)
            {
                throw csv.Unusable($"the table exceeds the limit of {maxBytes / 1_000_000} MB of memory; export fewer m/z, or imzML");
            }

            _rows.Add(Array.ConvertAll(spotColumns, column => Intensity(csv, column)));
        }

        return features.Count > 0 ? features : throw new UnusableInputException(csv.Path, "the file holds no m/z below its header");
    }

    /// <summary>NaN for a cell that holds something other than a number.</summary>
    private double Intensity(CsvReader csv, int column)
    {
        if (csv.TryNumber(column, out var value))
        {
            return value;
        }

        if (!CsvNumber.IsMissing(csv[column]))
        {
            return double.NaN;
        }

        _notes.Add("Cells that hold no value are read as zero.");
        return 0;
    }
}
