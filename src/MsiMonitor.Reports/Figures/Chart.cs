using System.Text;
using System.Xml.Linq;
using MsiMonitor.Checks;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace MsiMonitor.Reports.Figures;

/// <summary>A plot with two labelled axes, drawn as SVG. Points that are not finite are left out.</summary>
internal sealed class Chart
{
    private const int Bins = 30;
    private const int SpectrumPoints = 1200;

    /// <summary>Okabe and Ito's colours, which stay apart with any colour vision.</summary>
    private static readonly OxyColor[] Palette =
        [.. "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000".Split(' ').Select(OxyColor.Parse)];

    private static readonly LineStyle[] Dashes = [LineStyle.Solid, LineStyle.Dash, LineStyle.Dot, LineStyle.DashDot];

    private readonly PlotModel _plot = new() { DefaultFont = "Arial", DefaultFontSize = 11, PlotAreaBorderThickness = new(1, 0, 0, 1) };
    private readonly Axis _x, _y;
    private bool _hasPoints;

    public Chart(string xLabel, string yLabel, bool logX = false, bool logY = false, bool fromZero = false)
    {
        _plot.Axes.Add(_x = NewAxis(AxisPosition.Bottom, xLabel, logX));
        _plot.Axes.Add(_y = NewAxis(AxisPosition.Left, yLabel, logY));
        (_y.MajorGridlineStyle, _y.MaximumPadding, _y.Minimum) = (LineStyle.Solid, 0.06, fromZero ? 0 : double.NaN);
        (_y.MinimumPadding, _y.AxisTitleDistance, _plot.PlotMargins) = (0.1, 24, new(70, 6, 14, 38));
        _plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendPadding = 0,
            LegendItemSpacing = 20,
            LegendSymbolLength = 14,
        });
    }

    private OxyColor NextColour => Palette[_plot.Series.Count % Palette.Length];

    public static Figure? Histogram(string title, string reading, string xLabel, string counted, IEnumerable<double?> values)
    {
        double[] known = [.. values.OfType<double>().Where(double.IsFinite)];
        var (low, high) = known.Length == 0 ? (0, 0) : (known.Min(), known.Max());
        var width = (high > low ? high - low : 1) / Bins;
        var bars = new RectangleBarSeries { FillColor = Palette[0], StrokeColor = OxyColors.White };
        foreach (var (bin, count) in known.CountBy(value => Math.Min(Bins - 1, (int)((value - low) / width))))
        {
            bars.Items.Add(new RectangleBarItem(low + (bin * width), 0, low + ((bin + 1) * width), count));
        }

        var chart = new Chart(xLabel, counted, fromZero: true);
        chart._y.MinimumMajorStep = 1;
        return chart.With(bars, known.Length).Draw(title, reading);
    }

    public Chart Line(IEnumerable<(double X, double? Y)> points, string? name = null, bool marked = false)
    {
        var line = new LineSeries { Title = name, Color = NextColour, StrokeThickness = 1.5, LineStyle = Dashes[_plot.Series.Count % 4] };
        line.Points.AddRange(Finite(points));
        (line.MarkerType, line.MarkerSize) = (marked || line.Points.Count < 12 ? MarkerType.Circle : MarkerType.None, 2.5);
        line.MarkerFill = line.Color;
        _x.MinimumMajorStep = line.Points.TrueForAll(point => double.IsInteger(point.X)) ? 1 : 0;
        return With(line, line.Points.Count);
    }

    /// <summary>A value for each pixel, as the medians of raster lines. A line in which hardly a pixel has one would only spike.</summary>
    public Chart Along(RunSurvey run, Func<int, double> byRow, string? name = null) => Line(
        run.Stretches.Where(rows => 10 * rows.Count(row => double.IsFinite(byRow(row))) >= rows.Length)
            .Select(rows => ((double)run.Pixels[rows[0]].Index, rows.MedianOf(row => byRow(row)))),
        name);

    /// <summary>Shades the range about the first line. Points without one leave it out.</summary>
    public Chart Band(IEnumerable<(double X, double Low, double High)> points)
    {
        var band = new AreaSeries { Color = OxyColors.Transparent, Fill = OxyColor.FromAColor(60, Palette[0]) };
        var known = points.Where(point => double.IsFinite(point.Low + point.High)).ToArray();
        band.Points.AddRange(known.Select(point => new DataPoint(point.X, point.Low)));
        band.Points2.AddRange(known.Select(point => new DataPoint(point.X, point.High)));
        return With(band, points: 0);
    }

    public Chart Highlight(double x, double y) =>
        With(new ScatterSeries { MarkerType = MarkerType.Diamond, MarkerFill = Palette[1], MarkerSize = 5, Points = { new(x, y) } }, 1);

    /// <summary>The line on which both axes agree, from 0.</summary>
    public Chart Diagonal(double end) =>
        With(new LineSeries { Color = OxyColors.Gray, StrokeThickness = 1, Points = { new(0, 0), new(end, end) } }, points: 0);

    /// <summary>Keeps noise about a steady value from filling the plot.</summary>
    public Chart SpanningAtLeast(double range)
    {
        _y.MinimumRange = range;
        return this;
    }

    public Chart Dots(IEnumerable<(double X, double? Y)> points, string? name = null)
    {
        var dots = new ScatterSeries { Title = name, MarkerFill = NextColour, MarkerSize = 2.5 };
        dots.MarkerType = _plot.Series.Count % 2 == 0 ? MarkerType.Circle : MarkerType.Diamond;
        dots.Points.AddRange(Finite(points).Select(point => new ScatterPoint(point.X, point.Y)));
        return With(dots, dots.Points.Count);
    }

    /// <summary>Of very many points, the highest of each stretch is drawn.</summary>
    public Chart Spectrum(double[] mz, double[] heights, bool isProfile = false)
    {
        var points = mz.Zip(heights).Chunk(Math.Max(1, (mz.Length + SpectrumPoints - 1) / SpectrumPoints))
            .Select(stretch => stretch.MaxBy(point => point.Second))
            .Select(point => (point.First, (double?)point.Second));
        var series = isProfile ? new LineSeries() : new StemSeries();
        (series.Color, series.StrokeThickness) = (NextColour, 1);
        series.Points.AddRange(Finite(points).Where(point => isProfile || point.Y > 0));
        return With(series, series.Points.Count);
    }

    /// <summary>A dashed line across the plot, which widens the axis to include it.</summary>
    public Chart Level(double? y, string? label = null)
    {
        if (y is { } level && _plot.Series.OfType<DataPointSeries>().FirstOrDefault()?.Points is [var first, ..])
        {
            _plot.Annotations.Add(new LineAnnotation
            {
                Type = LineAnnotationType.Horizontal,
                Y = level,
                Text = label,
                Color = OxyColors.Gray,
                TextLinePosition = 0,
                TextHorizontalAlignment = HorizontalAlignment.Left,
            });
            _plot.Series.Add(new LineSeries { Color = OxyColors.Transparent, Points = { new DataPoint(first.X, level) } });
        }

        return this;
    }

    /// <summary>An upright line, with its label on the side that has more room.</summary>
    public Chart Mark(double x, string label)
    {
        var points = _plot.Series.OfType<DataPointSeries>().FirstOrDefault()?.Points;
        var isLate = points is [var first, .., var last] && x - first.X > last.X - x;
        _plot.Annotations.Add(new LineAnnotation
        {
            Type = LineAnnotationType.Vertical,
            X = x,
            Text = label,
            Color = Palette[1],
            TextColor = Palette[1],
            TextVerticalAlignment = isLate ? VerticalAlignment.Bottom : VerticalAlignment.Top,
        });
        return this;
    }

    /// <summary>Null if there is nothing to draw.</summary>
    public Figure? Draw(string title, string reading, FigureWidth width = FigureWidth.Third)
    {
        if (!_hasPoints)
        {
            return null;
        }

        var svg = SvgExporter.ExportToString(_plot, (330 * (int)width) - 10, 220, isDocument: false);
        svg = _plot.Series.Any(series => series.Title is not null) ? WithWholeLegend(svg) : svg;
        var source = $"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(svg))}";
        return new Figure(title, reading, source) { Width = width };
    }

    /// <summary>OxyPlot clips the legend, which is the last group with content, to a box that is too narrow for its last name.</summary>
    private static string WithWholeLegend(string svg)
    {
        var picture = XElement.Parse(svg);
        picture.Elements().Last(group => group.HasElements && group.Attribute("clip-path") is not null)
            .SetAttributeValue("clip-path", null);
        return picture.ToString(SaveOptions.DisableFormatting);
    }

    private static Axis NewAxis(AxisPosition position, string title, bool isLogarithmic)
    {
        Axis axis = isLogarithmic ? new LogarithmicAxis() : new LinearAxis();
        (axis.Position, axis.Title, axis.MinorTickSize, axis.MajorGridlineColor) = (position, title, 0, OxyColor.Parse("#E8E8E8"));
        (axis.IntervalLength, axis.MinimumPadding, axis.MaximumPadding) = (position == AxisPosition.Left ? 32 : 48, 0.03, 0.03);
        axis.LabelFormatter = value => Math.Abs(value) switch
        {
            > 999_999 => $"{value:0.##e0}",
            < 1e-12 when !isLogarithmic => "0",
            _ => $"{value:G6}",
        };
        return axis;
    }

    private static IEnumerable<DataPoint> Finite(IEnumerable<(double X, double? Y)> points) =>
        points.Where(point => double.IsFinite(point.X + (point.Y ?? double.NaN))).Select(point => new DataPoint(point.X, point.Y!.Value));

    private Chart With(OxyPlot.Series.Series series, int points)
    {
        _plot.Series.Add(series);
        _hasPoints |= points > 0;
        return this;
    }
}
