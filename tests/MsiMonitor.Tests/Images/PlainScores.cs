using MathNet.Numerics.Statistics;
using MsiMonitor.Spectra;
using Point = (int X, int Y);

namespace MsiMonitor.Tests.Images;

/// <summary>The definitions word for word, with no thought for speed, on an image that is not constant.</summary>
internal sealed class PlainScores
{
    private readonly IonImage _image;
    private readonly Dictionary<Point, double> _grid;

    public PlainScores(IonImage image)
    {
        var measured = image.Values.Where(double.IsFinite).ToList();
        var (lowest, range) = (measured.Min(), measured.Max() - measured.Min());
        _image = image;
        _grid = Square((0, 0), image.Width, image.Height)
            .ToDictionary(p => p, p => double.IsNaN(image[p.X, p.Y]) ? 0 : (image[p.X, p.Y] - lowest) / range);
    }

    public double? MadStd(int window)
    {
        var spreads = _grid.Keys.Where(p => _grid.ContainsKey((p.X + window - 1, p.Y + window - 1)))
            .Select(corner => 2 * Square(corner, window, window).Select(p => _grid[p]).StandardDeviation()).ToList();
        var mean = spreads.Mean();
        return spreads.Count < 2 ? null : spreads.Average(spread => Math.Abs(spread - mean));
    }

    public Dictionary<Point, double> Bilateral() => _grid.Keys.ToDictionary(p => p, p =>
    {
        var window = (from q in Square((p.X - 5, p.Y - 5), 11, 11)
                      let value = _grid.GetValueOrDefault(q)
                      select (value, weight: Math.Exp((-Squared(p, q) / 18) - (Math.Pow(value - _grid[p], 2) / 0.18)))).ToList();
        return window.Sum(q => q.value * q.weight) / window.Sum(q => q.weight);
    });

    public double? SpatialChaos()
    {
        var smooth = Bilateral();
        double Slope(Point p, int dx, int dy)
        {
            var line = new Point[] { (p.X - dx, p.Y - dy), p, (p.X + dx, p.Y + dy) }.Where(smooth.ContainsKey).ToList();
            return (smooth[line[^1]] - smooth[line[0]]) / (line.Count - 1);
        }

        var gradient = _grid.Keys.ToDictionary(p => p, p => double.Hypot(Slope(p, 1, 0), Slope(p, 0, 1)));
        return (from twentieth in Enumerable.Range(12, 8)
                let quantile = gradient.Values.QuantileCustom(twentieth / 20.0, QuantileDefinition.Hazen)
                let kept = gradient.Keys.Where(p => gradient[p] > quantile).ToList()
                where kept.Count > 1
                select (double?)kept.Average(p => Math.Sqrt(kept.Where(q => q != p).Min(q => Squared(p, q))))).Min() - 1;
    }

    public double LevelSets() => 1 - (Enumerable.Range(0, 30).Average(k => Pieces(k / 30.0)) / _grid.Values.Count(value => value > 0));

    public double MoransI()
    {
        var measured = _grid.Keys.Where(p => !double.IsNaN(_image[p.X, p.Y])).ToList();
        var mean = measured.Average(p => _grid[p]);
        var links = (from p in measured from q in measured where p != q && Squared(p, q) <= 4 select (p, q)).ToList();
        return links.Average(link => (_grid[link.p] - mean) * (_grid[link.q] - mean))
            * links.DistinctBy(link => link.p).Count() / measured.Sum(p => Math.Pow(_grid[p] - mean, 2));
    }

    private int Pieces(double threshold)
    {
        var dilated = _grid.Keys.Where(p => Cross(p).Any(q => _grid.GetValueOrDefault(q) > threshold)).ToHashSet();
        var left = dilated.Where(p => Square((p.X - 1, p.Y - 1), 3, 3).All(q => dilated.Contains(q) || !_grid.ContainsKey(q))).ToHashSet();
        bool Flood(Point p) => left.Remove(p) && Cross(p).Count(Flood) >= 0;
        return _grid.Keys.Count(Flood);
    }

    private static Point[] Cross(Point p) => [p, (p.X - 1, p.Y), (p.X + 1, p.Y), (p.X, p.Y - 1), (p.X, p.Y + 1)];

    private static IEnumerable<Point> Square(Point corner, int width, int height) =>
        Enumerable.Range(0, width * height).Select(i => (corner.X + (i % width), corner.Y + (i / width)));

    private static double Squared(Point p, Point q) => ((p.X - q.X) * (p.X - q.X)) + ((p.Y - q.Y) * (p.Y - q.Y));
}
