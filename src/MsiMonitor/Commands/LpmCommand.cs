using System.CommandLine;
using MsiMonitor.Analysis.Factors.Mcr;
using MsiMonitor.Analysis.Factors.Poisson;
using MsiMonitor.Spectra;
using Spectre.Console;

namespace MsiMonitor.Commands;

/// <summary><c>lpm RUN</c>: unmixes a run by linear Poisson modelling, with errors and p-values.</summary>
internal sealed class LpmCommand : Command
{
    private const int Peaks = 100;

    private static readonly PoissonOptions Defaults = new();

    private readonly Argument<string> _run = new("RUN") { Description = "An .imzML file, a .d folder, a folder of tiles or a peak table." };
    private readonly UnmixingArguments _shared = new(Defaults.MaxComponents);
    private readonly Option<string> _spectra = new("--spectra") { HelpName = "CSV", Description = "Fit this stored model to the run." };
    private readonly Option<int?> _restarts = NumberOptions.Whole("--restarts", $"Fits of each order; {Defaults.Restarts} by default.");
    private readonly Option<bool> _everyOrder = new("--every-order") { Description = "With auto, go on after the curve has levelled off." };
    private readonly Option<int[]> _without = new("--without") { HelpName = "K", Description = "Test each pixel without component K." };
    private readonly Option<double?> _scale = NumberOptions.Positive("--scale", "The intensity of one count, if it is known.");

    public LpmCommand()
        : base("lpm", "Unmix a run by linear Poisson modelling, with errors and p-values for every pixel.")
    {
        Add(_run);
        _shared.AddTo(this, _spectra, _restarts, _everyOrder, _without, _scale);
        this.SetInterruptibleAction(Run);
    }

    private static void Print(Terminal terminal, PoissonResult result, IEnumerable<string> notes, string folder)
    {
        var model = result.Model;
        var totals = model.Totals(0, model.Amounts.Rows);
        terminal.Out.Write(UnmixingView.Components(
            [.. model.Spectra.Select(spectrum => Identification.Describe(result.Mz, spectrum, [], default))],
            [("Share", [.. totals.Select(total => total / totals.Sum())])]));
        (string, string)[] rows =
        [
            ("Model", $"{model.Components} components of {result.Mz.Length} features in {model.Amounts.Rows:N0} pixels."),
            ("Order", string.Join(", ", result.Curve.Select(point => $"{point.Components}: {point.Chi2PerDf:G4}"))),
            ("Scale", result.Scale is null ? "" : $"One count is an intensity of {result.Scale:G4}; χ²/df is {result.Chi2PerDf:0.00}."),
            ("Misfit", result.RejectedShare is { } share ? $"{share:0.0%} of the pixels have p < 0.01, where chance gives 1%." : ""),
            ("Self-checks", result.Trust),
            ("Measured", result.Checks is { } checks ? Measures(checks) : ""),
        ];
        terminal.Out.Write(UnmixingView.Summary(rows, notes, folder));
    }

    private static string Measures(SelfChecks checks)
    {
        static string Show(double? value) => value is null ? "unknown" : $"{value:0.00}";

        return $"Spread exponent {Show(checks.SpreadExponent)} (ideally 0.5); pull mean {Show(checks.PullMean)} (0) and width "
            + $"{Show(checks.PullWidth)} (1); distance of p from flat {Show(checks.NullDistance)} in simulation and "
            + $"{Show(checks.ObservedDistance)} in the run (0).";
    }

    private int Run(ParseResult invocation, CancellationToken cancellation)
    {
        var (terminal, path, spectra) = (new Terminal(invocation), invocation.GetRequiredValue(_run), invocation.GetValue(_spectra));
        var folder = _shared.FolderIn(invocation, PoissonFiles.Names, [path, spectra]);
        var options = OptionsIn(invocation);
        var stored = spectra is null ? null : StoredModel.Read(spectra);

        // A stored model's peaks need not be this run's strongest.
        var peaks = stored is null ? Peaks : 20 * stored.Mz.Length;
        var table = _shared.Features.Table(
            invocation, [path], cancellation, given => given with { AlignMasses = true, MaxFeatures = given.MaxFeatures ?? peaks });
        var result = terminal.WithProgress("Fitting", report => stored is null
            ? LinearPoisson.Train(table, options, report, cancellation)
            : LinearPoisson.Apply(table, stored, _shared.Features.Read(invocation).Tolerance, options, cancellation));
        PoissonFiles.Write(folder, table, result);

        string[] notes = [.. table.Notes, .. result.Notes];
        if (invocation.GetValue(_shared.Json))
        {
            terminal.WriteJson(new
            {
                result.Model.Components,
                result.Scale,
                result.Chi2PerDf,
                Features = result.Mz.Length,
                Pixels = table.Rows,
                result.RejectedShare,
                Trusted = result.IsTrusted,
                SelfChecks = result.Checks,
                OrderCurve = result.Curve,
                Notes = notes,
            });
        }
        else
        {
            Print(terminal, result, notes, folder);
        }

        return ExitCode.Success;
    }

    private PoissonOptions OptionsIn(ParseResult invocation)
    {
        if (invocation.GetValue(_spectra) is not null && invocation.GetValue(_shared.Components) is not null)
        {
            throw new UnusableInputException(_spectra.Name, $"the model has its own components, so leave out {_shared.Components.Name}");
        }

        return new PoissonOptions
        {
            Components = _shared.ComponentsIn(invocation),
            MaxComponents = _shared.MaxComponentsIn(invocation),
            TriesEveryOrder = invocation.GetValue(_everyOrder),
            Restarts = invocation.GetValue(_restarts) ?? Defaults.Restarts,
            Without = invocation.GetValue(_without) ?? [],
            Scale = invocation.GetValue(_scale),
            Seed = invocation.GetValue(_shared.Seed),
        };
    }
}
