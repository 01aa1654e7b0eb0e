using System.Text.RegularExpressions;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Files;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Analysis.Factors;

/// <summary>Writes maps of a table's runs as PNG files under maps/, and their colour scales to maps.csv.</summary>
internal sealed partial class MapFolder(string folder, FeatureTable table)
{
    private const int Side = 400;

    /// <summary>A map of p-values shows -log10 p up to this.</summary>
    private const double SmallestP = 6;

    private readonly PixelGrid[] _grids =
        [.. table.Runs.Select(run => new PixelGrid(run.Header.Name, table.Pixels[run.FirstRow..(run.FirstRow + run.Rows)]))];

    private readonly List<object?[]> _index = [];

    /// <summary>One map for each run, all on one scale from 0.</summary>
    public void Add(string name, string shows, Func<int, double> byRow, double? top = null)
    {
        top ??= MapPicture.Top(Enumerable.Range(0, table.Rows).Select(byRow));
        foreach (var (r, run) in table.Runs.Index())
        {
            var file = table.Runs.Count == 1 ? $"maps/{name}.png" : $"maps/{name}-run{r + 1}.png";
            var png = MapPicture.Png(_grids[r].Draw(Enumerable.Range(run.FirstRow, run.Rows).Select(byRow)), 0, top.Value, Side);
            OutputFile.Write(Path.Combine(folder, file), stream => stream.Write(png));
            _index.Add([file, run.Header.Name, shows, 0, top]);
        }
    }

    public void AddP(string name, string of, double[] p) => Add(name, $"-log10 p {of}", row => -Math.Log10(p[row]), SmallestP);

    /// <summary>Also removes the maps that the last index listed and this one does not, or they would pass for this model's.</summary>
    public void WriteIndex()
    {
        var path = Path.Combine(folder, "maps.csv");
        try
        {
            var earlier = File.Exists(path) ? File.ReadAllLines(path).Select(line => MapFile().Match(line).Value) : [];
            foreach (var file in earlier.Except([.. _index.Select(row => (string)row[0]!), ""]))
            {
                File.Delete(Path.Combine(folder, file));
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new UnusableInputException(path, $"its maps cannot be replaced ({failure.Message.TrimEnd('.')})", failure);
        }

        CsvWriter.Write(path, ["file", "run", "shows", "purple", "yellow"], _index);
    }

    [GeneratedRegex(@"^maps/[\w-]+\.png(?=,)")]
    private static partial Regex MapFile();
}
