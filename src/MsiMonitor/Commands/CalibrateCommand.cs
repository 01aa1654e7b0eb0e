using System.CommandLine;
using MsiMonitor.Analysis.Calibration;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Tables;
using Spectre.Console;

namespace MsiMonitor.Commands;

internal sealed class CalibrateCommand : Command
{
    private const int MeasuresShown = 20;

    private readonly Option<string> _images = new("--images") { Description = "The rated images.", HelpName = "DIR", Required = true };
    private readonly Option<string> _pairs = new("--pairs")
    {
        Description = "Columns left, right and rating, which is positive where the right image is better.",
        HelpName = "CSV",
        Required = true,
    };

    private readonly Option<string> _out = new("--out") { Description = "Where to save the model, for score --model.", HelpName = "MODEL" };
    private readonly Option<bool> _all = new("--all") { Description = $"List every measure, not only the best {MeasuresShown}." };
    private readonly Option<bool> _json = Terminal.JsonOption();

    public CalibrateCommand()
        : base("calibrate", "Hold every image measure against rated pairs of images, and fit a quality model to them.")
    {
        Add(_images);
        Add(_pairs);
        Add(_out);
        Add(_all);
        Add(_json);
        SetAction(Run);
    }

    private int Run(ParseResult invocation)
    {
        var terminal = new Terminal(invocation);
        var (folder, source) = (invocation.GetRequiredValue(_images), invocation.GetRequiredValue(_pairs));
        var pairs = RatedPairsCsv.Read(source, new ImageFolder(folder));
        var files = RatedPair.ImagesOf(pairs).ToDictionary(name => name, name => Path.Combine(folder, name));
        var destination = invocation.GetValue(_out);
        if (File.Exists(destination) && files.Values.Append(source).Any(input => IsSameFile(input, destination)))
        {
            throw new UnusableInputException(destination, "the model would replace one of the inputs; choose another name for --out");
        }

        var loaded = 0.0;
        var result = terminal.WithProgress("Measuring", progress => Calibrator.Run(source, pairs, name =>
        {
            progress(loaded++ / files.Count);
            return IonImageCsv.Read(files[name]);
        }));
        if (destination is not null)
        {
            QualityModelFile.Write(destination, result.Model);
        }

        if (invocation.GetValue(_json))
        {
            terminal.WriteJson(result);
        }
        else
        {
            Describe(terminal.Out, result, invocation.GetValue(_all) ? result.Measures.Count : MeasuresShown);
            terminal.Out.WriteLine(destination is null ? "Add --out MODEL to save it." : $"Saved as {destination}.");
        }

        return ExitCode.Success;
    }

    // Letter case is ignored, as it is by the file systems of Windows and macOS.
    private static bool IsSameFile(string first, string second) =>
        Path.GetFullPath(first).Equals(Path.GetFullPath(second), StringComparison.OrdinalIgnoreCase);

    private static void Describe(IAnsiConsole console, CalibrationResult result, int shown)
    {
        var alpha = result.KrippendorffAlpha is { } value ? $"{value:F3}" : "not measurable without each rater's own ratings";
        console.WriteLine($"{result.Pairs} pairs of {result.Images} images. Krippendorff's alpha among the raters: {alpha}.");

        var table = new Table().Border(TableBorder.Simple).AddColumn("Measure");
        var hasSubset = result.Fitted.HighAgreement is not null;
        string[] headings = hasSubset ? ["r", "Signs", "r, high agreement", "Signs"] : ["r", "Signs"];
        table.AddColumns([.. headings.Select(heading => new TableColumn(heading).RightAligned())]);
        MeasureAgreement[] composite =
            [result.CrossValidated with { Name = "quality, images left out" }, result.Fitted with { Name = "quality, as fitted" }];
        foreach (var measure in composite.Concat(result.Measures.Take(shown)))
        {
            table.AddRow([measure.Name, .. Cells(measure.All), .. hasSubset ? Cells(measure.HighAgreement) : []]);
        }

        console.Write(table);
        var more = shown < result.Measures.Count ? $" --all lists all {result.Measures.Count} measures." : "";
        console.WriteLine($"The first row is what to expect on new images. A negative r means that less is better.{more}");
        foreach (var note in result.Notes)
        {
            console.WriteLine(note);
        }

        var terms = result.Model.Terms.Select(term => $"{term.Weight:+0.###;-0.###} {term.Measure}");
        console.WriteLine($"Model, with ridge penalty {result.Penalty}: {string.Join(' ', terms)}");
        console.WriteLine($"Its floor is {result.Model.FloorSlope:F1} times an image's coherence, and its ceiling four times the floor.");
    }

    private static string[] Cells(Agreement? agreement) =>
        agreement is null ? ["-", "-"] : [$"{agreement.R:F3}", $"{100 * agreement.SignShare:F0}%"];
}
