using System.CommandLine;
using MsiMonitor.Analysis.Cleaning;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Commands;

internal sealed class CleanCommand : Command
{
    private readonly Argument<string[]> _runs = new("RUN") { Description = "The runs to read.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> _out = new("--out") { Description = "An .imzML or .csv file.", HelpName = "FILE", Required = true };
    private readonly FeatureArguments _features = new();

    private readonly Option<double?> _neighbours =
        NumberOptions.Positive("--neighbour-distance", "Keep a feature under --min-pixels if two of its pixels are this close.");

    private readonly CleanMatrixArguments _matrix = new();
    private readonly Option<string> _library = new("--library") { Description = "Masses to look for, as CSV.", HelpName = "FILE" };
    private readonly Option<Tolerance?> _window = NumberOptions.Tolerance("--library-tolerance", "How close a match is; 5ppm by default.");
    private readonly Option<bool> _keepMatched = new("--keep-matched") { Description = "Remove the features that match no library mass." };
    private readonly CleanScaleArguments _scale = new();
    private readonly Option<string> _combined = new("--combined") { Description = "Write the combined spectrum here.", HelpName = "FILE" };
    private readonly Option<int?> _decimals = NumberOptions.Whole("--decimals", "The combined spectrum's decimals; 3 by default.", 0, 10);
    private readonly Option<bool> _json = Terminal.JsonOption();

    public CleanCommand()
        : base("clean", "Write runs as one aligned peak table, without noise and matrix.")
    {
        Add(_runs);
        Add(_out);
        _features.AddTo(this);
        Add(_neighbours);
        _matrix.AddTo(this);
        Add(_library);
        Add(_window);
        Add(_keepMatched);
        _scale.AddTo(this);
        Add(_combined);
        Add(_decimals);
        Add(_json);
        this.SetInterruptibleAction(Run);
    }

    /// <summary>Refuses an option that would silently do nothing.</summary>
    public static void Require(bool isMet, Option option, string needs)
    {
        if (!isMet)
        {
            throw new UnusableInputException(option.Name, $"it needs {needs}");
        }
    }

    private int Run(ParseResult invocation, CancellationToken cancellation)
    {
        var terminal = new Terminal(invocation);
        var (runs, path, options) = (invocation.GetRequiredValue(_runs), invocation.GetRequiredValue(_out), _features.Read(invocation));
        var (libraryPath, combinedPath) = (invocation.GetValue(_library), invocation.GetValue(_combined));
        var isImzml = InputFile.HasExtension(path, ".imzML");
        Require(isImzml || InputFile.HasExtension(path, ".csv"), _out, "a file name that ends in .imzML or .csv");
        Require(!isImzml || runs.Length == 1, _out, "a .csv file for several runs, since their positions would collide in imzML");
        Require(invocation.GetValue(_neighbours) is null || options.MinPixels is not null, _neighbours, "--min-pixels");
        Require(libraryPath is not null || invocation.GetValue(_window) is null, _window, _library.Name);
        Require(libraryPath is not null || !invocation.GetValue(_keepMatched), _keepMatched, _library.Name);
        Require(combinedPath is not null || invocation.GetValue(_decimals) is null, _decimals, _combined.Name);

        string[] inputs = [.. runs, .. new[] { libraryPath, _matrix.RegionFile(invocation) }.OfType<string>()];
        var (output, combined) = (new ResultFile(path, inputs), combinedPath is null ? null : new ResultFile(combinedPath, inputs));
        Require(combined?.Overlaps(path) != true, _combined, "another file than --out");
        var removeMatrix = _matrix.Read(invocation, runs, options, cancellation);
        var scale = _scale.Read(invocation, options.Tolerance);
        var library = libraryPath is null ? null : MassMatching.ReadLibrary(libraryPath);

        var table = removeMatrix(Filter(terminal, runs, options, invocation.GetValue(_neighbours), cancellation));
        var window = invocation.GetValue(_window) ?? MassMatching.DefaultTolerance;
        var matches = library is null ? null : MassMatching.Match(table, library, window);
        table = invocation.GetValue(_keepMatched) ? table.KeepMatched(matches!) : table;
        table = table.Columns.Length > 0 ? scale(table) : throw new UnusableInputException(
            string.Join(", ", runs), $"no feature is left after the step {table.Steps.Last(step => step.FeaturesRemoved > 0).Step}");

        Action<CleanedTable, string, CancellationToken> write = isImzml ? CleanedFiles.WriteImzml : CleanedFiles.WriteCsv;
        output.Write(draft => write(table, draft, cancellation));
        combined?.WriteLines(CombinedSpectrum.Of(table, invocation.GetValue(_decimals) ?? CombinedSpectrum.DefaultDecimals)
            .Select(peak => $"{peak.Mz},{(float)peak.Mean},{(float)peak.Median},{peak.Peaks}").Prepend("mz,mean,median,peaks"));

        var result = new CleanResult(path, table, matches);
        if (invocation.GetValue(_json))
        {
            terminal.WriteJson(result);
        }
        else
        {
            result.Print(terminal.Out);
        }

        return ExitCode.Success;
    }

    private static CleanedTable Filter(
        Terminal terminal, string[] runs, FeatureOptions options, double? distance, CancellationToken cancellation)
    {
        // The neighbour filter must see the rare features, though a feature of one pixel cannot pass it.
        var lenient = distance is null ? options : options with { MinPixels = Math.Min(2, options.MinPixels ?? 2) };
        return FeatureArguments.Filter(FeatureArguments.Build(terminal, runs, lenient, cancellation), options, distance);
    }
}
