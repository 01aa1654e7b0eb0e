using System.CommandLine;
using System.CommandLine.Parsing;
using MsiMonitor.Analysis.Cleaning;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>The options by which <c>clean</c> removes the matrix.</summary>
internal sealed class CleanMatrixArguments
{
    private const string Corners = "corners";
    private const string Auto = "auto";

    private readonly Option<string> _region = new("--matrix-region")
    {
        Description = "Remove the features that are stronger in these pixels than in the others. A file lists x,y.",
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
    /// <param name="tolerance">For listed ions, if the user gave one.</param>
    public Func<CleanedTable, CleanedTable> Read(ParseResult invocation, Tolerance? tolerance)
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
                Auto => MatrixRegionFinder.Find(table),
                _ => MatrixRegion.Read(table.Source, source),
            };
            if (region is not null)
            {
                table = dropPixels ? table.SubtractMatrix(region).DropPixels(region) : table.SubtractMatrix(region);
            }
            else if (source == Auto)
            {
                listed ??= table.Source.Runs[0].Header.Matrix is { } declared ? MatrixLibrary.Named(declared) : null;
                var advice = listed is null ? " To remove the matrix's listed ions instead, name it with --matrix." : "";
                table = table.After(new TableStep("matrix-subtraction", $"Found no matrix-only pixels around the tissue.{advice}"));
            }

            return listed is null
                ? table
                : table.SubtractMatrix(listed, tolerance ?? table.Source.Tolerance ?? MassMatching.DefaultTolerance);
        };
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
