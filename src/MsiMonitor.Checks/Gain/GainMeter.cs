using MsiMonitor.Checks.Ions;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Checks.Section;

namespace MsiMonitor.Checks.Gain;

/// <summary>Measures the gain of each line, once on the tissue's ions and once on the matrix's.</summary>
internal sealed class GainMeter
{
    /// <summary>
    /// A line with less than this share of the recent lines' tissue only grazes the section, whose edge is thin or smeared.
    /// </summary>
    private const double GrazingShare = 0.5;

    /// <summary>After this many lines without tissue, what follows is another section.</summary>
    private const int GapLines = 3;

    /// <summary>Fewer bare pixels than this are a rim, in which the tissue still suppresses the matrix.</summary>
    private const int MarginPixels = 16;

    /// <summary>A border between tissues is seldom both straight and as steep as a fall to a fifth.</summary>
    private const double CollapseLimit = -1.6;

    private readonly IonCatalogue _catalogue;
    private readonly SectionModel _model;
    private readonly RecentLines _lines;
    private readonly LineComparer _comparer;
    private readonly GainTrack _tissue;
    private readonly GainTrack _matrix;
    private readonly GainTrack _background;
    private LineGain? _last;
    private int _section;
    private int _gap;

    public GainMeter(IonCatalogue catalogue, SectionModel model, RecentLines lines)
    {
        (_catalogue, _model, _lines, _comparer) = (catalogue, model, lines, new LineComparer(catalogue, model));
        (_tissue, _matrix, _background) = (new(_comparer.Tissue), new(_comparer.Matrix), new(_comparer.Background));
    }

    private bool HasMatrix => _catalogue.Ions.Any(ion => ion.IsMatrix);

    /// <summary>The gain of a labelled line, or null. It may be called again when the line has grown.</summary>
    /// <param name="loss">The logarithm of the loss so far, which is as far as another section can raise the gain.</param>
    /// <param name="sudden">The step that the line was seen to make: see <see cref="SuddenChange"/>.</param>
    public LineGain? Measure(Line line, double loss, double sudden)
    {
        if (line.IsDark || line.IonCount == 0)
        {
            return null;
        }

        var (crosses, isBare) = (CrossesTissue(line), _comparer.HasBareMatrix(line));
        StartAnew(line, crosses, isBare, loss);
        var tissue = crosses ? _tissue.Measure(line) ?? Collapse(sudden) : null;
        var matrix = HasMatrix && (crosses || isBare) ? _matrix.Measure(line) : null;
        var background = _model.HasBackground && crosses && !isBare ? _background.Measure(line) : null;
        return tissue is null && matrix is null ? null : new LineGain(line.Number, Onset.At(line[0]), _section, tissue, matrix)
        {
            IsMatrixBare = isBare && matrix is not null,
            Background = background,
            Width = line.TissuePixels,
            Probes = line.Probes(),
            Combined = Combine((tissue, _tissue), (matrix, _matrix), (_model.HasNearBackground ? background : null, _background)),
        };
    }

    /// <summary>Call when a line has ended, with what was last measured of it.</summary>
    public void Keep(Line line, LineGain? gain)
    {
        if (line.IsDark || line.IonCount == 0)
        {
            return;
        }

        var crosses = CrossesTissue(line);
        (_gap, _last) = (crosses ? 0 : _gap + 1, gain ?? _last);
        if (crosses)
        {
            _tissue.Keep(line, gain?.Tissue);
            _background.Keep(line, gain?.Background);
        }

        if (HasMatrix && (crosses || _comparer.HasBareMatrix(line)))
        {
            _matrix.Keep(line, gain?.Matrix);
        }
    }

    private static bool IsInAnotherRegion(Line line, Line? last, RecentLines lines) => last is not null
        && line.Kind != LineKind.Batch
        && (line.Low > last.High || line.High < last.Low
            || lines.Last(line.Number - last.Number).Any(each => each.Kind == LineKind.FirstOfRegion));

    /// <summary>A fall so deep that most ions sink below the detection threshold leaves no like pixels. Its depth gives it away.</summary>
    private Estimate? Collapse(double sudden) => sudden <= CollapseLimit ? new(_tissue.Last + sudden, -sudden / 10) : null;

    private bool CrossesTissue(Line line) => line.TissuePixels >= LineComparer.MinPixels
        && line.TissuePixels >= GrazingShare * _lines.LastAdjacent(RecentLines.Capacity).Append(line).Max(each => each.TissuePixels);

    /// <summary>
    /// Another section may simply be dimmer, so the tissue's gain carries over as it was. It follows the plain level only where bare matrix
    /// can bear that out, or where it makes good a loss.
    /// </summary>
    private void StartAnew(Line line, bool crosses, bool isBare, double loss)
    {
        if (crosses && _tissue.LastLine is { } tissue
            && (_gap >= GapLines || tissue.TissuePixels < LineComparer.MinPixels || IsInAnotherRegion(line, tissue, _lines)))
        {
            var change = LevelChange(line, tissue, onTissue: true);
            _tissue.Restart(isBare ? change : Math.Clamp(change, 0, -loss));
            _background.Restart(0);
            _section++;
        }

        if ((crosses || isBare) && _matrix.LastLine is { } matrix && IsInAnotherRegion(line, matrix, _lines))
        {
            bool HasMargin(Line each) => _comparer.HasBareMatrix(each) && each.Count - each.TissuePixels >= MarginPixels;
            _matrix.Restart(HasMargin(line) && HasMargin(matrix) ? LevelChange(line, matrix, onTissue: false) : 0);
            _section++;
        }
    }

    /// <summary>Of the tissue's ions on the tissue, or of the matrix's beside it, whatever the pixels are made of.</summary>
    private double LevelChange(Line now, Line then, bool onTissue)
    {
        int[] ions = [.. Enumerable.Range(0, then.IonCount).Where(ion => _catalogue.Ions[ion].IsMatrix != onTissue)];
        double Level(Line line) => LineComparer.PixelsOf(line, onTissue).Select(i => ions.Sum(ion => (double)line.Ions(i)[ion])).Median();
        return Math.Log(Level(now) / Level(then)).NullIfNaN() ?? 0;
    }

    private Estimate Combine(params ReadOnlySpan<(Estimate? Gain, GainTrack Track)> gains)
    {
        var (sum, weights) = (0.0, 0.0);
        foreach (var (gain, track) in gains)
        {
            if (gain is { Value: var value, Error: var error })
            {
                (sum, weights) = (sum + ((value - track.Last) / (error * error)), weights + (1 / (error * error)));
            }
        }

        return new Estimate((_last?.Combined.Value ?? 0) + (sum / weights), 1 / Math.Sqrt(weights));
    }
}
