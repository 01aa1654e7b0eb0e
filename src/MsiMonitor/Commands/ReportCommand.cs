using System.CommandLine;
using MsiMonitor.Analysis.Factors.Poisson;
using MsiMonitor.Reports;
using MsiMonitor.Reports.Output;
using MsiMonitor.Reports.Sections;
using MsiMonitor.Service;
using MsiMonitor.Spectra;
using Spectre.Console;

namespace MsiMonitor.Commands;

/// <summary><c>report RUN...</c>: writes the full statistical report.</summary>
internal sealed class ReportCommand : Command
{
    private readonly Argument<string[]> _runs =
        new("RUN") { Description = "One run, or several to compare.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> _out = new("--out") { HelpName = "DIR", Description = "For the page and its tables.", Required = true };
    private readonly CheckArguments _checks = new();
    private readonly KindArguments _kind = new();
    private readonly RegionArguments _regions = new();
    private readonly Option<string> _reference =
        new("--reference") { HelpName = "CSV", Description = "An lpm model to test the runs against." };
    private readonly Option<int> _seed =
        new("--seed") { Description = "The same seed gives the same report.", DefaultValueFactory = _ => 1 };
    private readonly Option<bool> _json = Terminal.JsonOption();

    public ReportCommand()
        : base("report", "Write the full statistical report: one HTML page, JSON, CSV tables and mzQC.")
    {
        Add(_runs);
        Array.ForEach<Option>([_out, .. _checks.Options, .. _kind.Options, .. _regions.Options, _reference, _seed, _json], Add);
        this.SetInterruptibleAction(Run);
    }

    private int Run(ParseResult invocation, CancellationToken cancellation)
    {
        var (terminal, paths, folder) = (new Terminal(invocation), invocation.GetRequiredValue(_runs), invocation.GetRequiredValue(_out));
        var (regions, reference) = (_regions.PathIn(invocation), invocation.GetValue(_reference));
        var scale = reference is null ? null : StoredModel.CompanionOf(reference);
        string[] extras = [.. new[] { regions, reference, File.Exists(scale) ? scale : null }.OfType<string>()];
        _ = ReportFiles.Names.Select(name => new ResultFile(Path.Combine(folder, name), [.. paths, .. extras])).ToList();

        // A file that cannot be read is refused now, and not mentioned in a section minutes later.
        _ = _regions.Read(invocation, []);
        var model = reference is null ? null : StoredModel.Read(reference);
        SpectrumReader Open(string path) => new KindFilter(RunFiles.Open(path), _kind.Read(invocation), cancellation);
        var inputs = paths.Select(path => new ReportInput(() => Open(path), [.. RunFiles.PartsOf(path), .. extras])
        {
            Checks = header => _checks.Read(invocation, header),
            Regions = pixels => _regions.Read(invocation, pixels),
            Affine = _regions.AffineIn(invocation),
            Reference = model is null ? null : () => model,
        });
        var request =
            new ReportRequest([.. inputs], Release.Version, TimeProvider.System.GetUtcNow()) { Seed = invocation.GetValue(_seed) };
        var report = terminal.WithProgress("Reporting", progress => ReportBuilder.Build(request, progress, cancellation));
        ReportFiles.Write(folder, report, JsonConventions.Options);

        var page = Path.GetFullPath(Path.Combine(folder, ReportFiles.Page));
        if (invocation.GetValue(_json))
        {
            var runs =
                from chapter in report.Runs
                let run = chapter.Survey.Assessment
                select new { chapter.Survey.Header.Name, run.Verdict, run.UsableShare, run.Overall.StructuredIons };
            terminal.WriteJson(new { report.Verdict, Page = page, Runs = runs });
            return ExitCode.Success;
        }

        var verdicts = report.Runs.Select(run => $"{run.Survey.Header.Name}: {VerdictSection.InWords(run.Survey.Assessment)}");
        terminal.Out.Write(new Rows(verdicts.Append($"The report is {page}").Select(Terminal.Printable)));
        return ExitCode.Success;
    }
}
