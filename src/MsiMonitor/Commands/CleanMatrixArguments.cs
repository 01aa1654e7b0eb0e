using System.CommandLine;
using System.CommandLine.Parsing;
using MsiMonitor.Analysis.Cleaning;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>The options by which <c>clean</c> removes the matrix.</summary>
internal sealed class CleanMatrixArguments
{
    private const string Corners = "corners";
    private const string Auto = "auto";

    private readonly Option<string> _region = new("--matrix-region")
    {
        Description = "Remove the features that are stronger in these pixels than in the others. auto is the background that "
            + "the checks find. A file lists x,y.",
        HelpName = "corners|auto|FILE",
    };

    private readonly Option<CornerLegs[]> _legs = new("--corner-legs")
    {
        Description = "The corners' legs in pixels, as 8 or 8x5: one for all, or top left,top right,bottom left,bottom right.",
        HelpName = "LEGS",
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = ParseLegs,
    };

    private readonly Option<bool> _dropPixels = new("--drop-matrix-pixels") { Description = "Also remove the matrix region's pixels." };
    private readonly Option<string> _matrix = new("--matrix") { Description = "Remove this matrix's listed ions.", HelpName = "NAME" };

    public void AddTo(Command command)
    {
        command.Add(_region);
        command.Add(_legs);
        command.Add(_dropPixels);
        command.Add(_matrix);
    }

    public string? RegionFile(ParseResult invocation) => invocation.GetValue(_region) is not (Corners or Auto) and var file ? file : null;

    /// <summary>Checks the options at once, and returns the step to take when the table has been read.</summary>
    /// <param name="features">Its tolerance, if the user gave one, is that for listed ions.</param>
    public Func<CleanedTable, CleanedTable> Read(
        ParseResult invocation, string[] runs, FeatureOptions features, CancellationToken cancellation)
    {
        var (source, legs, dropPixels) = (invocation.GetValue(_region), invocation.GetValue(_legs) ?? [], invocation.GetValue(_dropPixels));
        CleanCommand.Require(legs is [] || source == Corners, _legs, "--matrix-region corners");
        CleanCommand.Require(!dropPixels || source is not null, _dropPixels, _region.Name);
        var matrix = invocation.GetValue(_matrix) is { } name ? MatrixLibrary.Require(name, _matrix.Name) : null;

        return table =>
        {
            var listed = matrix;
            var region = source switch
            {
                null => null,
                Corners => MatrixRegion.Corners(table.Source, legs),
                Auto => Background(new Terminal(invocation), table.Source, runs, features.Kind, matrix, cancellation),
                _ => MatrixRegion.Read(table.Source, source),
            };
            var obstacle = source != Auto ? null
                : region is null ? "Found no matrix-only pixels around the tissue."
                : table.WhyNotMatrix(region) is { } reason ? $"The background {reason}, so it does not show which features are matrix."
                : null;
            if (obstacle is not null)
            {
                listed ??= table.Source.Runs[0].Header.Matrix is { } declared ? MatrixLibrary.Named(declared) : null;
                var advice = listed is null ? " To remove the matrix's listed ions instead, name it with --matrix." : "";
                table = table.After(new TableStep("matrix-subtraction", obstacle + advice));
            }
            else if (region is not null)
            {
                table = table.SubtractMatrix(region);
            }

            table = dropPixels && region is not null ? table.DropPixels(region) : table;
            return listed is null
                ? table
                : table.SubtractMatrix(listed, features.Tolerance ?? table.Source.Tolerance ?? MassMatching.DefaultTolerance);
        };
    }

    /// <summary>Each run is read once more, by the checks' engine, so that its background is the one that the checks saw.</summary>
    private static MatrixRegion? Background(
        Terminal terminal, FeatureTable table, string[] paths, KindChoice kind, MaldiMatrix? matrix, CancellationToken cancellation)
    {
        IEnumerable<bool> IsBackground(string path, TableRun run)
        {
            using var reader = new KindFilter(RunFiles.Open(path), kind, cancellation);
            var options = new CheckOptions { Matrix = matrix?.Name };
            var section = terminal.WithProgress(
                "Finding the tissue", progress => FinishedRun.Check(reader, options, progress, cancellation).SnapshotTic()?.Value);
            return table.Pixels.Skip(run.FirstRow).Take(run.Rows).Select(pixel => section?.LabelAt(pixel) == PixelLabel.Background);
        }

        return MatrixRegion.Background([.. paths.Zip(table.Runs, IsBackground).SelectMany(rows => rows)]);
    }

    private static CornerLegs[] ParseLegs(ArgumentResult result)
    {
        static double? Leg(string text) => text.Trim() == "0" ? 0 : NumberOptions.ParsePositive(text);
        var corners = result.Tokens[0].Value.Split(',').Select(corner => Array.ConvertAll(corner.Split('x'), Leg)).ToArray();
        if (corners.Length is 1 or 4 && corners.All(legs => legs is [not null] or [not null, not null]))
        {
            return Array.ConvertAll(corners, legs => new CornerLegs(legs[0]!.Value, legs[^1]!.Value));
        }

        result.AddError($"--corner-legs takes one or four lengths, such as 8, 8x5 or 8,8,0,4x6, not '{result.Tokens[0].Value}'.");
        return [];
    }
}
