using System.CommandLine;
using MsiMonitor.Analysis.Regions;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary><c>compare RUN</c>: tests every feature for a difference between regions of one run.</summary>
internal sealed class CompareCommand : Command
{
    private const int Widest = 50;

    private readonly Argument<string> _run = new("RUN") { Description = "An .imzML file, a .d folder, a folder of tiles or a peak table." };
    private readonly RegionArguments _regions = new();
    private readonly FeatureArguments _features = new();
    private readonly Option<int?> _distance = NumberOptions.Whole("--distance", "Fit CAR at this one radius, in pixels.", max: Widest);

    private readonly Option<int?> _maxDistance =
        NumberOptions.Whole("--max-distance", "The largest radius to try; 10 by default.", max: Widest);

    private readonly Option<bool> _noStop = new("--no-stop") { Description = "Try every radius, even once the p-values have settled." };
    private readonly Option<string> _select = Terminal.Choice("--select", "Keep the fit of lowest AIC, or the widest.", "aic", "max");
    private readonly Option<string> _normalize = Terminal.Choice("--normalize", "Scale every pixel to the same total.", "tic", "none");
    private readonly Option<string> _transform = Terminal.Choice("--transform", "Compare logarithms, or plain values.", "log", "none");
    private readonly Option<string> _out = new("--out") { HelpName = "CSV", Description = "Also write every feature's results here." };
    private readonly Option<bool> _all = new("--all") { Description = "List every feature, and not only the most significant." };
    private readonly Option<bool> _json = Terminal.JsonOption();

    public CompareCommand()
        : base("compare", "Test every feature for a difference between regions, allowing for spatial autocorrelation.")
    {
        Add(_run);
        Option[] options = [.. _regions.Options, _distance, _maxDistance, _noStop, _select, _normalize, _transform, _out, _all, _json];
        Array.ForEach(options, Add);
        _features.AddTo(this);
        this.SetInterruptibleAction(Run);
    }

    private int Run(ParseResult invocation, CancellationToken cancellation)
    {
        var (terminal, path, output) = (new Terminal(invocation), invocation.GetRequiredValue(_run), invocation.GetValue(_out));
        var file = output is null ? null : new ResultFile(output, [path, _regions.PathIn(invocation) ?? path]);
        var options = new ComparisonOptions
        {
            Distance = invocation.GetValue(_distance),
            MaxDistance = invocation.GetValue(_maxDistance) ?? new ComparisonOptions().MaxDistance,
            StopsEarly = !invocation.GetValue(_noStop),
            ChoosesByAic = invocation.GetValue(_select) == "aic",
            NormalizeTic = invocation.GetValue(_normalize) == "tic",
            TakeLogarithm = invocation.GetValue(_transform) == "log",
        };
        var table = _features.Table(invocation, [path], cancellation);
        var regions = _regions.Read(invocation, table.Pixels) ?? RegionMap.OfAcquisition(table)
            ?? throw new UnusableInputException(path, "it names no regions of its own, so add --regions FILE");
        var result = terminal.WithProgress("Comparing", report => RegionComparison.Run(table, regions, options, report, cancellation));
        result = result with { Notes = [.. table.Notes, .. result.Notes] };
        file?.Write(draft => ComparisonCsv.Write(draft, result));
        if (invocation.GetValue(_json))
        {
            terminal.WriteJson(result);
        }
        else
        {
            ComparisonView.Print(terminal.Out, result, options, showsAll: invocation.GetValue(_all));
        }

        return ExitCode.Success;
    }
}
