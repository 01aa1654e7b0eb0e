using MsiMonitor.Analysis.Images;
using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Spectra;

namespace MsiMonitor.Reports.Figures;

/// <summary>Draws maps of one run, from a value for each of its pixels.</summary>
internal sealed class Maps(RunHeader header, Pixel[] pixels)
{
    /// <summary>Dark grey, and Okabe and Ito's sky blue and vermilion. They differ in lightness as well as in hue.</summary>
    private static readonly int[] LabelColours = [0x3B3F48, 0x56B4E9, 0xD55E00];

    private readonly PixelGrid _grid = new(header.Name, pixels);

    public IonImage Image(Func<int, double> byRow) => _grid.Draw(Enumerable.Range(0, pixels.Length).Select(byRow));

    /// <param name="range">Of the colours; by default from 0 to where only hot pixels lie above.</param>
    public Figure Draw(
        string title, string reading, string unit, Func<int, double> byRow, (double Low, double High)? range = null, int[]? stops = null)
    {
        var image = Image(byRow);
        var (low, high) = range ?? (0, MapPicture.Top(image.Values));
        var millimetres = header.PixelSizeMicrons is { } size ? $", {(image.Width * size / 1000).Short()} mm wide" : "";
        return new Figure(title, reading, $"data:image/png;base64,{Convert.ToBase64String(MapPicture.Png(image, low, high, stops: stops))}")
        {
            Scale = new MapScale(low, high, unit, $"{image.Width} × {image.Height} pixels{millimetres}") { Stops = stops },
        };
    }

    /// <param name="byRow">An index into <paramref name="names"/>, or -1 for a pixel that is one of the <paramref name="rest"/>.</param>
    public Figure DrawClasses(string title, string reading, IReadOnlyList<string> names, string rest, Func<int, int> byRow)
    {
        var map = Draw(title, reading, "", row => byRow(row) + 1, (0, names.Count));
        var hasRest = Enumerable.Range(0, pixels.Length).Any(row => byRow(row) < 0);
        return map with { Scale = map.Scale! with { Key = [hasRest ? rest : null, .. names] } };
    }

    public Figure DrawLabels(string title, string reading, PixelLabel[] labels)
    {
        double Value(int row) => labels[row] == PixelLabel.NotMeasured ? double.NaN : labels[row] - PixelLabel.Background;
        var map = Draw(title, reading, "", Value, (0, LabelColours.Length - 1), LabelColours);
        return map with { Scale = map.Scale! with { Key = ["background", "usable tissue", "spoiled tissue"] } };
    }

    /// <summary>For values that do not start at 0: from the 1st to the 99th percentile.</summary>
    public Figure DrawSpread(string title, string reading, string unit, Func<int, double> byRow)
    {
        var known = Enumerable.Range(0, pixels.Length).Select(byRow).Where(double.IsFinite).ToArray();
        return Draw(title, reading, unit, byRow, (known.Quantile(0.01), known.Quantile(0.99)));
    }
}
