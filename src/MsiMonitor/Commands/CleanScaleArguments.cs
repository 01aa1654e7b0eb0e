using System.CommandLine;
using MsiMonitor.Analysis.Cleaning;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>The options by which <c>clean</c> changes intensities.</summary>
internal sealed class CleanScaleArguments
{
    private readonly Option<string> _normalize = new Option<string>("--normalize")
    {
        Description = "With tic, scale every pixel to the mean total. The default is none.",
    }.AcceptOnlyFromAmong("tic", "none");

    private readonly Option<string> _scale = new Option<string>("--scale")
    {
        Description = "Take ln(1 + x), cap at --cap-percent of the maximum, or cap at the upper quartile of the non-zero values.",
    }.AcceptOnlyFromAmong("log1p", "cap", "cap-q3");

    private readonly Option<double?> _percent = NumberOptions.Positive("--cap-percent", "For --scale cap, the percentage of the maximum.");
    private readonly Option<double?> _only = NumberOptions.Positive("--scale-mz", "Scale only the image at this m/z.");

    public void AddTo(Command command)
    {
        command.Add(_normalize);
        command.Add(_scale);
        command.Add(_percent);
        command.Add(_only);
    }

    /// <summary>Checks the options at once, and returns the step to take when the table has been read.</summary>
    /// <param name="tolerance">For finding one image, if the user gave one.</param>
    public Func<CleanedTable, CleanedTable> Read(ParseResult invocation, Tolerance? tolerance)
    {
        var (scale, percent, only) = (invocation.GetValue(_scale), invocation.GetValue(_percent), invocation.GetValue(_only));
        CleanCommand.Require(scale != "cap" || percent <= 100, _scale, "--cap-percent, up to 100, to cap");
        CleanCommand.Require(percent is null || scale == "cap", _percent, "--scale cap");
        CleanCommand.Require(only is null || scale is not null, _only, _scale.Name);
        return table =>
        {
            table = invocation.GetValue(_normalize) == "tic" ? table.NormalizeTic() : table;
            var window = tolerance ?? table.Source.Tolerance ?? MassMatching.DefaultTolerance;
            int[]? columns = only is { } mz ? [Nearest(table, mz, window)] : null;
            return scale switch
            {
                "log1p" => table.Log1p(columns),
                "cap" => table.CapAtPercentOfMaximum(percent!.Value, columns),
                "cap-q3" => table.CapAtUpperQuartile(columns),
                _ => table,
            };
        };
    }

    private int Nearest(CleanedTable table, double mz, Tolerance tolerance)
    {
        var nearest = table.Columns.MinBy(column => Math.Abs(table.Source.Mz[column] - mz));
        var found = table.Source.Mz[nearest];
        return Math.Abs(found - mz) <= tolerance.At(mz)
            ? nearest
            : throw new UnusableInputException(_only.Name, $"no feature is left within {tolerance} of {mz}; the nearest is {found}");
    }
}
