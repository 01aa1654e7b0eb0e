using System.CommandLine;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Analysis.Spatial;
using MsiMonitor.Spectra;
using Spectre.Console;

namespace MsiMonitor.Commands;

internal sealed class AutocorrelationCommand : Command
{
    private const int FeaturesShown = 10;
    private const int MapSide = 400;
    private const double Level = 0.05;

    private static readonly string[] FileNames = ["features.csv", "distances.csv", "map.csv", "map.png"];

    private readonly Argument<string> _run = new("RUN") { Description = "The run to read." };
    private readonly FeatureArguments _features = new();

    private readonly Option<string> _normalize = new Option<string>("--normalize")
    {
        Description = "With tic, scale every pixel to the mean total first. The default is none.",
    }.AcceptOnlyFromAmong("tic", "none");

    private readonly Option<int?> _factor = NumberOptions.Whole("--max-factor", "Enlarge pixels up to N times; 5 by default.", 1, 50);
    private readonly Option<int?> _distance = NumberOptions.Whole("--max-distance", "Correlate spectra this far; 10 by default.", 1, 100);
    private readonly Option<int?> _seed = NumberOptions.Whole("--seed", "Chooses the random pairs; 1 by default.", 0);
    private readonly Option<string> _out = new("--out") { Description = "For the tables and the map.", HelpName = "DIR" };
    private readonly Option<bool> _json = Terminal.JsonOption();

    public AutocorrelationCommand()
        : base("autocorrelation", "Measure how much a run's pixels resemble their neighbours.")
    {
        Add(_run);
        _features.AddTo(this);
        Add(_normalize);
        Add(_factor);
        Add(_distance);
        Add(_seed);
        Add(_out);
        Add(_json);
        this.SetInterruptibleAction(Run);
    }

    private int Run(ParseResult invocation, CancellationToken cancellation)
    {
        var (terminal, path) = (new Terminal(invocation), invocation.GetRequiredValue(_run));
        var folder = invocation.GetValue(_out);
        var files = folder is null ? [] : Array.ConvertAll(FileNames, name => new ResultFile(Path.Combine(folder, name), [path]));
        var normalizes = invocation.GetValue(_normalize) == "tic";
        var table = _features.Table(invocation, [path], cancellation, options => options with { NormalizeTic = normalizes });
        var maxFactor = invocation.GetValue(_factor) ?? Autocorrelation.DefaultMaxFactor;
        var moran = Autocorrelation.Of(table, table.Runs[0], maxFactor, cancellation);
        var maxDistance = invocation.GetValue(_distance) ?? SpectralCorrelation.DefaultMaxDistance;
        var spectral = SpectralCorrelation.Of(table, table.Runs[0], maxDistance, invocation.GetValue(_seed) ?? 1, cancellation);
        foreach (var (file, lines) in files.Zip(Tables(moran, spectral, table.Pixels)))
        {
            file.WriteLines(lines);
        }

        if (files is [.., var picture])
        {
            // Neighbours' spectra correlate so well that a scale from 0 would show nothing.
            var (image, low) = (new PixelGrid(path, table.Pixels).Draw(spectral.Map), 1 - MapPicture.Top(spectral.Map.Select(r => 1 - r)));
            picture.Write(draft => File.WriteAllBytes(draft, MapPicture.Png(image, low, 1, MapSide)));
        }

        string[] notes = [.. table.Notes, .. moran.Notes];
        if (invocation.GetValue(_json))
        {
            terminal.WriteJson(
                new { Pixels = table.Rows, moran.Features, moran.PixelSizes, spectral.ByDistance, spectral.RandomPairs, notes });
        }
        else
        {
            Print(terminal.Out, moran, spectral, notes);
        }

        return ExitCode.Success;
    }

    private static IEnumerable<string>[] Tables(Autocorrelation moran, SpectralCorrelation spectral, Pixel[] pixels) =>
    [
        moran.Features
            .Select(each => $"{each.Mz},{each.MoranI},{each.Z},{each.P}{string.Concat(each.ByPixelSize[1..].Select(i => $",{i}"))}")
            .Prepend($"mz,moranI,z,p{string.Concat(moran.PixelSizes.Skip(1).Select(size => $",moranI{size.Factor}"))}"),
        spectral.ByDistance.Select(ring => $"{ring.Distance},{ring.Pairs},{ring.Mean},{ring.Sd},{spectral.RandomPairs.Mean}")
            .Prepend("distance,pairs,mean,sd,randomMean"),
        pixels.Zip(spectral.Map, (pixel, r) => $"{pixel.X},{pixel.Y},{(double.IsNaN(r) ? "" : $"{r:G6}")}").Prepend("x,y,correlation"),
    ];

    private static void Print(IAnsiConsole console, Autocorrelation moran, SpectralCorrelation spectral, string[] notes)
    {
        var tested = moran.Features.Where(feature => feature.P is not null).OrderByDescending(feature => feature.MoranI).ToList();
        var untested = moran.Features.Count - tested.Count;
        foreach (var note in notes)
        {
            console.Write(Terminal.Printable(note));
            console.WriteLine();
        }

        console.WriteLine(
            $"{tested.Count(feature => feature.P <= Level):N0} of {tested.Count:N0} features are autocorrelated at p <= {Level}."
            + (untested > 0 ? $" Another {untested:N0} are constant or have too few neighbouring pixels to be tested." : ""));
        Write(["m/z", "Highest Moran's I", "z", "p"], tested.Take(FeaturesShown).Select(each =>
            new[] { $"{each.Mz:0.####}", Fixed(each.MoranI), $"{each.Z:0.0}", each.P < 1e-300 ? "<1E-300" : $"{each.P:G2}" }));
        Write(["Pixel size", "Pixels", "Mean Moran's I"], moran.PixelSizes.Select(size =>
            new[] { size.Microns is { } microns ? $"{microns:0.#} µm" : $"{size.Factor}x", $"{size.Pixels:N0}", Fixed(size.MeanMoranI) }));
        var random = spectral.RandomPairs;
        Write(["Distance", "Pairs", "Spectral correlation", "SD"], spectral.ByDistance
            .Select(ring => new[] { $"{ring.Distance}", $"{ring.Pairs:N0}", Fixed(ring.Mean), Fixed(ring.Sd) })
            .Append(["random", $"{random.Pairs:N0}", Fixed(random.Mean), Fixed(random.Sd)]));

        static string Fixed(double? value) => value is null ? "-" : $"{value:0.000}";

        void Write(string[] headings, IEnumerable<string[]> rows)
        {
            var table = new Table().Border(TableBorder.Simple)
                .AddColumns([.. headings.Select(text => new TableColumn(text).RightAligned())]);
            foreach (var row in rows)
            {
                table.AddRow(row);
            }

            console.Write(table);
        }
    }
}
