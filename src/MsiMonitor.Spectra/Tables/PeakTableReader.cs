using System.Runtime.CompilerServices;

namespace MsiMonitor.Spectra.Tables;

/// <summary>Streams a peak table: CSV with one row a pixel, and the columns x, y and one for each m/z.</summary>
internal sealed class PeakTableReader : SpectrumReader
{
    private const int NamedColumns = 5;

    private readonly CsvReader _csv;
    private readonly int _x;
    private readonly int _y;
    private readonly int _width;
    private readonly int[] _columns;
    private readonly FeatureAxis _axis;
    private readonly NoteTally _notes = new();
    private readonly VisitedPixels _visited;
    private bool _hasRows;
    private bool _hasDamage;

    private PeakTableReader(CsvReader csv)
    {
        var position = csv.ReadHeader("x", "y");
        (_csv, _x, _y, _width, _visited) = (csv, position[0], position[1], csv.FilledCount, new VisitedPixels(_notes));
        var features = ReadFeatures(position);
        Header = new RunHeader { Name = Path.GetFileNameWithoutExtension(csv.Path), Features = features.ConvertAll(feature => feature.Mz) };
        _axis = new FeatureAxis(Header.Features);
        _columns = Array.ConvertAll(_axis.Order, index => features[index].Column);
    }

    public override RunHeader Header { get; }

    public override IReadOnlyList<string> Notes => _notes.ToSentences();

    public override double Progress => _csv.Progress;

    public static PeakTableReader Open(string path)
    {
        var csv = CsvReader.Open(path);
        try
        {
            return new PeakTableReader(csv);
        }
        catch
        {
            csv.Dispose();
            throw;
        }
    }

    public override bool Read(Spectrum spectrum)
    {
        while (_csv.Read())
        {
            var (hasX, hasY) = (_csv.TryNumber(_x, out var x), _csv.TryNumber(_y, out var y));
            if (!hasX && !hasY)
            {
                _notes.Add("Rows without a position, such as totals or a repeated header, are ignored.");
                continue;
            }

            var missing = 0;
            var damage = hasX && hasY && x == (int)x && y == (int)y
                ? Fill(spectrum, new Pixel((int)x, (int)y), out missing)
                : Limits.NoPosition;
            if (damage is not null)
            {
                Reject(spectrum, damage);
            }
            else if (missing == _columns.Length)
            {
                _notes.Add("Rows without any intensity are taken as pixels that were not acquired.");
                continue;
            }
            else if (missing > 0)
            {
                _notes.Count("some cells hold no value, and are read as zero");
            }

            return _hasRows = true;
        }

        return _hasRows ? false : throw new UnusableInputException(_csv.Path, "the table holds no spectra below its header");
    }

    public override void Dispose()
    {
        _csv.Dispose();
        base.Dispose();
    }

    private List<(int Column, double Mz)> ReadFeatures(int[] positionColumns)
    {
        var features = new List<(int Column, double Mz)>();
        var others = new List<string>();
        foreach (var column in Enumerable.Range(0, _width).Except(positionColumns))
        {
            if (MzLabel.Parse(_csv[column]) is { } mz)
            {
                features.Add((column, mz));
            }
            else
            {
                others.Add(_csv[column].IsEmpty ? $"column {column + 1}" : _csv.Excerpt(column));
            }
        }

        if (others.Count > 0)
        {
            var more = others.Count > NamedColumns ? $" and {others.Count - NamedColumns} more" : "";
            _notes.Add($"Columns that are not named by an m/z are ignored: {string.Join(", ", others.Take(NamedColumns))}{more}.");
        }

        return features.Count > 0
            ? features
            : throw _csv.Unusable("no column is named by an m/z; a peak table has x, y and one column for each m/z");
    }

    /// <returns>Why the row cannot be read, or null.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private string? Fill(Spectrum spectrum, Pixel pixel, out int missing)
    {
        missing = 0;
        _axis.Prepare(spectrum, pixel);
        _visited.Visit(pixel);
        if (_csv.Count < _width || _csv.FilledCount > _width)
        {
            return "the row has more or fewer cells than the header";
        }

        var intensity = spectrum.Intensity;
        for (var i = 0; i < _columns.Length; i++)
        {
            if (_csv.TryNumber(_columns[i], out intensity[i]))
            {
                continue;
            }

            if (!CsvNumber.IsMissing(_csv[_columns[i]]))
            {
                return "a cell is not a number";
            }

            intensity[i] = 0;
            missing++;
        }

        return null;
    }

    private void Reject(Spectrum spectrum, string cause)
    {
        _notes.Reject(spectrum, cause);
        if (!_hasDamage)
        {
            _notes.Add($"The first unreadable row is on line {_csv.Line}.");
            _hasDamage = true;
        }
    }
}
