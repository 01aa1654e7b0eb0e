using System.CommandLine;
using System.CommandLine.Parsing;
using System.IO.Enumeration;
using MsiMonitor.Analysis.Calibration;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Files;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Commands;

internal sealed class ScoreCommand : Command
{
    private readonly Argument<string[]> _inputs = new("IMAGE|RUN")
    {
        Description = "Images as CSV grids or, with --mz, one run.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<double[]> _masses = new("--mz")
    {
        Description = "The ions of the run to score.",
        AllowMultipleArgumentsPerToken = true,
        CustomParser = ParseMasses,
    };

    private readonly Option<Tolerance?> _tolerance = NumberOptions.Tolerance();
    private readonly KindArguments _kind = new();
    private readonly Option<string> _model = new("--model") { Description = "A quality model written by calibrate.", HelpName = "FILE" };
    private readonly Option<bool> _json = Terminal.JsonOption();

    public ScoreCommand()
        : base("score", "Score ion images for structure and quality.")
    {
        Add(_inputs);
        Add(_masses);
        Add(_tolerance);
        Array.ForEach(_kind.Options, Add);
        Add(_model);
        Add(_json);
        SetAction(Run);
    }

    private int Run(ParseResult invocation)
    {
        var terminal = new Terminal(invocation);
        var model = invocation.GetValue(_model) is { } path ? QualityModel.Load(path) : QualityModel.Default;
        var kind = _kind.Read(invocation);
        var rows = (invocation.GetRequiredValue(_inputs), invocation.GetValue(_masses), invocation.GetValue(_tolerance)) switch
        {
            (_, null or [], _) when kind != default => throw new UnusableInputException(
                _kind.Options.First(option => invocation.GetResult(option) is not null).Name, "it applies only to a run, with --mz"),
            (var images, null or [], null) => ScoreImages(terminal, [.. images.SelectMany(ExpandWildcards)], model),
            (_, null or [], _) => throw new UnusableInputException(_tolerance.Name, "it applies only to the ions that --mz names"),
            ([var run], var masses, var tolerance) => ScoreIons(terminal, run, masses, tolerance, kind, model),
            (var runs, _, _) => throw new UnusableInputException(runs[1], "--mz scores the ions of one run at a time"),
        };

        if (invocation.GetValue(_json))
        {
            terminal.WriteJson(rows);
        }
        else
        {
            ScoreRow.Write(terminal.Out, rows);
        }

        return ExitCode.Success;
    }

    private static List<ScoreRow> ScoreImages(Terminal terminal, string[] paths, QualityModel model)
    {
        var rows = terminal.WithProgress("Scoring", progress => paths.Select((path, index) =>
        {
            progress((double)index / paths.Length);
            var image = ReadImage(path);
            return new ScoreRow(ImageScores.Of(image, model)) { Image = path, Note = IonImageCsv.DoubtAbout(image) };
        }).ToList());
        foreach (var row in rows.Where(row => row.Note is not null))
        {
            terminal.Error.WriteLine($"{row.Image}: {row.Note}");
        }

        return rows;
    }

    private static List<ScoreRow> ScoreIons(
        Terminal terminal, string path, double[] masses, Tolerance? tolerance, KindChoice kind, QualityModel model)
    {
        var run = terminal.WithProgress("Reading", progress => ExtractedIons.From(path, masses, tolerance, progress, kind));
        foreach (var note in run.Notes.Concat(run.Ions.Select(ion => ion.Mismatch).OfType<string>()))
        {
            terminal.Error.WriteLine(note);
        }

        return
        [
            .. run.Ions.Select(ion => new ScoreRow(ImageScores.Of(run.Grid.Draw(ion.Intensities), model))
            {
                Mz = ion.Mz,
                Tolerance = run.Tolerance.ToString(),
                Column = ion.Column,
                Note = ion.Mismatch,
            }),
        ];
    }

    private static IonImage ReadImage(string path)
    {
        if (Directory.Exists(path))
        {
            throw new UnusableInputException(path, "it is a folder; name its images, as in *.csv, or add --mz if it holds a run");
        }

        try
        {
            return IonImageCsv.Read(path);
        }
        catch (UnusableInputException) when (IsRun(path))
        {
            throw new UnusableInputException(path, "it is a run, not an image; name the ions to score with --mz");
        }
    }

    private static bool IsRun(string path)
    {
        try
        {
            RunFiles.Open(path).Dispose();
            return true;
        }
        catch (UnusableInputException)
        {
            return false;
        }
    }

    // Windows shells hand *.csv over as it is.
    private static IEnumerable<string> ExpandWildcards(string path)
    {
        var (folder, pattern) = (InputFile.FolderOf(path), Path.GetFileName(path));
        var matches = pattern.AsSpan().ContainsAny('*', '?') && !File.Exists(path)
            ? Array.FindAll(InputFile.List(folder), file => FileSystemName.MatchesSimpleExpression(pattern, Path.GetFileName(file)))
            : [];
        return matches.DefaultIfEmpty(path);
    }

    private static double[] ParseMasses(ArgumentResult result)
    {
        if (result.Tokens.FirstOrDefault(token => NumberOptions.ParsePositive(token.Value) is null) is { } bad)
        {
            result.AddError($"--mz takes positive numbers such as 798.54, after the run's path, and '{bad.Value}' is not one.");
        }

        return [.. result.Tokens.Select(token => NumberOptions.ParsePositive(token.Value)).OfType<double>()];
    }
}
