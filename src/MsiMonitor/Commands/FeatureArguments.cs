using System.CommandLine;
using MsiMonitor.Analysis.Cleaning;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>The options by which a command turns its runs into a feature table. Normalisation is each command's own.</summary>
internal sealed class FeatureArguments
{
    private readonly Option<Tolerance?> _tolerance = NumberOptions.Tolerance();
    private readonly Option<double?> _threshold = NumberOptions.Positive("--threshold", "Drop peaks below this intensity.");

    private readonly Option<int?> _minPixels =
        NumberOptions.Whole("--min-pixels", "Keep features found in at least this many pixels. For spectra, by default 1% of them.");

    private readonly Option<int?> _maxFeatures = NumberOptions.Whole("--max-features", "Keep only this many features, the strongest.");
    private readonly Option<bool> _align = new("--align-masses") { Description = "Take out each spectrum's common mass shift first." };
    private readonly KindArguments _kind = new();

    public void AddTo(Command command)
    {
        command.Add(_tolerance);
        command.Add(_threshold);
        command.Add(_minPixels);
        command.Add(_maxFeatures);
        command.Add(_align);
        Array.ForEach(_kind.Options, command.Add);
    }

    public FeatureOptions Read(ParseResult invocation) => new()
    {
        Kind = _kind.Read(invocation),
        Tolerance = invocation.GetValue(_tolerance),
        Threshold = invocation.GetValue(_threshold) ?? 0,
        MinPixels = invocation.GetValue(_minPixels),
        MaxFeatures = invocation.GetValue(_maxFeatures),
        AlignMasses = invocation.GetValue(_align),
    };

    /// <summary>The table that a statistical command starts from. Its notes say how it was made.</summary>
    /// <param name="adjust">Adds the command's own defaults, which leave a peak table's columns alone.</param>
    public FeatureTable Table(
        ParseResult invocation, string[] paths, CancellationToken cancellation, Func<FeatureOptions, FeatureOptions>? adjust = null)
    {
        var given = Read(invocation);
        var table = Build(new Terminal(invocation), paths, adjust?.Invoke(given) ?? given, cancellation);
        var filtered = Filter(table, given);
        if (filtered.Columns.Length == 0)
        {
            throw new UnusableInputException(string.Join(", ", paths), $"no feature is in {given.MinPixels:N0} pixels or more");
        }

        table = filtered.Columns.Length < table.Features ? table.Select(filtered.Columns) : table;
        return table with { Steps = filtered.Steps, Notes = [.. table.Notes, .. filtered.Steps.Select(step => step.Summary)] };
    }

    /// <summary>The builder leaves a peak table's columns alone, but here the user has asked for them to be filtered.</summary>
    /// <param name="neighbourDistance">Takes the neighbour filter in place of the pixel filter, for any table.</param>
    public static CleanedTable Filter(FeatureTable source, FeatureOptions given, double? neighbourDistance = null)
    {
        var (table, isOwnColumns) = (new CleanedTable(source), source.Tolerance is null);
        if (isOwnColumns && given.AlignMasses)
        {
            table = table.After(new TableStep("align-masses", "A peak table keeps no pixel's own masses, so none were aligned."));
        }

        table = (given.MinPixels, neighbourDistance) switch
        {
            ({ } minPixels, { } within) => table.DropScattered(minPixels, within),
            ({ } minPixels, null) when isOwnColumns => table.DropRare(minPixels),
            _ => table,
        };
        return isOwnColumns && given.MaxFeatures is { } count ? table.KeepStrongest(count) : table;
    }

    /// <summary>Builds the table of the runs at <paramref name="paths"/>, under a progress bar.</summary>
    public static FeatureTable Build(Terminal terminal, IEnumerable<string> paths, FeatureOptions options, CancellationToken cancellation)
    {
        Func<SpectrumReader>[] runs = [.. paths.Select(path => (Func<SpectrumReader>)(() => RunFiles.Open(path)))];
        return terminal.WithProgress("Reading", progress => FeatureTableBuilder.Build(runs, options, progress, cancellation));
    }
}
