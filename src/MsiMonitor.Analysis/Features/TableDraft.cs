using System.Numerics.Tensors;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Features;

/// <summary>A <see cref="FeatureTable"/> that is being filled, run after run.</summary>
internal sealed class TableDraft(double[] mz, long maxBytes) : IDisposable
{
    private readonly RowStore _rows = new(mz.Length);
    private readonly float[] _row = new float[mz.Length];
    private readonly List<Pixel> _pixels = [];
    private readonly List<int?> _regions = [];
    private readonly List<(TableRun Run, IReadOnlyList<string> Notes)> _runs = [];

    /// <exception cref="UnusableInputException">The table would be too large.</exception>
    public static void EnsureRoom(string subject, long rows, int features, long maxBytes)
    {
        var (needed, limit) = (rows * features * sizeof(float), Math.Min(maxBytes, (long)Array.MaxLength * sizeof(float)));
        if (needed > limit)
        {
            throw new UnusableInputException(
                subject,
                $"{rows:N0} pixels by {features:N0} features do not fit the {limit >> 20:N0} MB that a table may take; "
                + "use fewer runs or columns, or for spectra set --max-features, --min-pixels or --threshold");
        }
    }

    /// <param name="fill">Writes a spectrum into a row of zeros.</param>
    /// <param name="advance">Told the share of the run that has been read.</param>
    public void Add(SpectrumReader run, Action<Spectrum, float[]> fill, Action<double> advance)
    {
        var (name, first, kind) = (run.Header.Name, _pixels.Count, default(ScanKind));
        string? damage = null;
        foreach (var spectrum in run.Ahead())
        {
            advance(run.Progress);
            damage ??= spectrum.Damage;
            if (spectrum.Damage is not null)
            {
                continue;
            }

            EnsureRoom(name, _pixels.Count + 1, mz.Length, maxBytes);
            Array.Clear(_row);
            fill(spectrum, _row);
            if (!float.IsFinite(TensorPrimitives.SumOfMagnitudes<float>(_row)))
            {
                throw new UnusableInputException(name, $"the total intensity at {spectrum.Pixel} is too large for a 32-bit number");
            }

            _rows.Add(_row);
            _pixels.Add(spectrum.Pixel);
            _regions.Add(spectrum.Region);
            kind = spectrum.Kind;
        }

        _runs.Add(_pixels.Count > first
            ? (new TableRun(run.Header, first, _pixels.Count - first) { Kind = kind }, run.Notes)
            : throw new UnusableInputException(name, $"no spectrum can be read: {damage ?? "it holds none"}"));
    }

    /// <summary>The table of these columns. If only some pixels have an acquisition region, the others' is -1.</summary>
    public FeatureTable Finish(int[] columns)
    {
        var runs = _runs.Select((each, i) => each.Run with { Header = each.Run.Header with { Name = DistinctName(i) } }).ToList();
        var notes = _runs.SelectMany((each, i) => each.Notes.Select(note => runs.Count > 1 ? $"{DistinctName(i)}: {note}" : note));
        return new(Array.ConvertAll(columns, column => mz[column]), [.. _pixels], _rows.Drain(columns), runs)
        {
            AcquisitionRegions = _regions.Exists(region => region is not null) ? [.. _regions.Select(region => region ?? -1)] : null,
            Notes = [.. notes, .. Differences(runs)],
        };
    }

    public void Dispose() => _rows.Dispose();

    private static IEnumerable<string> Differences(List<TableRun> runs)
    {
        if (runs.Select(run => run.Header.Polarity).Where(polarity => polarity != Polarity.Unknown).Distinct().Count() > 1)
        {
            yield return "The runs differ in polarity, so a feature that they share is not one ion.";
        }

        if (runs.DistinctBy(run => run.Kind.MsLevel).Count() > 1)
        {
            yield return "The runs differ in MS level, so a feature that they share need not be one ion.";
        }
    }

    /// <summary>Runs of one name, from different folders, must stay apart in the tables.</summary>
    private string DistinctName(int run) =>
        _runs[run].Run.Header.Name is var name && _runs.Count(other => other.Run.Header.Name == name) > 1 ? $"{name} ({run + 1})" : name;
}
