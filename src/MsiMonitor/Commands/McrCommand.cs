using System.CommandLine;
using MsiMonitor.Analysis.Factors.Mcr;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Spectra;
using Spectre.Console;

namespace MsiMonitor.Commands;

/// <summary><c>mcr RUN...</c>: resolves one or several runs into the same components.</summary>
internal sealed class McrCommand : Command
{
    private const double NamePpm = 10;

    private readonly Argument<string[]> _runs = new("RUN") { Description = "Runs of any shapes.", Arity = ArgumentArity.OneOrMore };
    private readonly UnmixingArguments _shared = new(new McrOptions().MaxComponents);
    private readonly Option<string> _normalize = Terminal.Choice("--normalize", "Scale every pixel to the same total.", "tic", "none");
    private readonly Option<string> _matrix = new("--matrix") { HelpName = "NAME", Description = "Name peaks after this matrix's ions." };
    private readonly Option<string> _compounds = new("--compounds") { HelpName = "CSV", Description = "Name peaks after these compounds." };
    private readonly Option<double?> _namePpm = NumberOptions.Positive("--name-ppm", $"How close a name must lie; {NamePpm} by default.");

    public McrCommand()
        : base("mcr", "Resolve one or several runs into shared components, by MCR-ALS.")
    {
        Add(_runs);
        _shared.AddTo(this, _normalize, _matrix, _compounds, _namePpm);
        this.SetInterruptibleAction(Run);
    }

    private int Run(ParseResult invocation, CancellationToken cancellation)
    {
        var (terminal, paths) = (new Terminal(invocation), invocation.GetRequiredValue(_runs));
        var folder = _shared.FolderIn(invocation, McrFiles.Names, [.. paths, invocation.GetValue(_compounds)]);
        var options = new McrOptions
        {
            Components = _shared.ComponentsIn(invocation),
            MaxComponents = _shared.MaxComponentsIn(invocation),
            NormalizeTic = invocation.GetValue(_normalize) == "tic",
            Seed = invocation.GetValue(_shared.Seed),
        };
        var table = _shared.Features.Table(invocation, paths, cancellation);
        var (known, remarks) = KnownIons(invocation, table);
        var result = terminal.WithProgress("Fitting", report => CurveResolution.Run(table, options, report, cancellation));
        var tolerance = Tolerance.Ppm(invocation.GetValue(_namePpm) ?? NamePpm);
        var peaks = Array.ConvertAll(result.Model.Spectra, spectrum => Identification.Describe(table.Mz, spectrum, known, tolerance));
        McrFiles.Write(folder, table, result, peaks);

        string[] notes = [.. table.Notes, .. result.Notes, .. remarks];
        if (invocation.GetValue(_shared.Json))
        {
            terminal.WriteJson(new
            {
                result.Model.Components,
                result.R2,
                SuggestedComponents = result.Suggested,
                result.SingularValues,
                table.Features,
                Pixels = table.Rows,
                result.Runs,
                MainPeaks = peaks,
                Notes = notes,
            });
            return ExitCode.Success;
        }

        terminal.Out.Write(UnmixingView.Components(peaks, [.. result.Runs.Select(run => (run.Run, run.Shares))]));
        (string, string)[] rows =
        [
            ("Model", $"{result.Model.Components} components of {table.Features} features in {table.Rows:N0} pixels."),
            ("R²", $"{result.R2:0.0000}"),
            ("Order", $"The singular values suggest {result.Suggested}."),
        ];
        terminal.Out.Write(UnmixingView.Summary(rows, notes, folder));
        return ExitCode.Success;
    }

    private (KnownIon[] Ions, string[] Notes) KnownIons(ParseResult invocation, FeatureTable table)
    {
        var polarity = table.Runs.Select(run => run.Header.Polarity).Distinct().ToArray() is [var only] ? only : Polarity.Unknown;
        var matrices = invocation.GetValue(_matrix) is { } name
            ? [MatrixLibrary.Require(name, _matrix.Name)]
            : table.Runs.Select(run => run.Header.Matrix).OfType<string>().Distinct().Select(MatrixLibrary.Named);
        var (compounds, skipped) = invocation.GetValue(_compounds) is { } path ? Identification.ReadCompounds(path, polarity) : ([], 0);
        return (
            [.. matrices.SelectMany(matrix => Identification.IonsOf(matrix, polarity)).Distinct(), .. compounds],
            skipped > 0 ? [$"{skipped} compounds have neither a formula nor a mass that can be read."] : []);
    }
}
