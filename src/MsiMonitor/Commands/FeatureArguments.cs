using System.CommandLine;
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

    public void AddTo(Command command)
    {
        command.Add(_tolerance);
        command.Add(_threshold);
        command.Add(_minPixels);
        command.Add(_maxFeatures);
        command.Add(_align);
    }

    public FeatureOptions Read(ParseResult invocation) => new()
    {
        Tolerance = invocation.GetValue(_tolerance),
        Threshold = invocation.GetValue(_threshold) ?? 0,
        MinPixels = invocation.GetValue(_minPixels),
        MaxFeatures = invocation.GetValue(_maxFeatures),
        AlignMasses = invocation.GetValue(_align),
    };

    /// <summary>Builds the table of the runs at <paramref name="paths"/>, under a progress bar.</summary>
    public static FeatureTable Build(Terminal terminal, IEnumerable<string> paths, FeatureOptions options, CancellationToken cancellation)
    {
        Func<SpectrumReader>[] runs = [.. paths.Select(path => (Func<SpectrumReader>)(() => RunFiles.Open(path)))];
        return terminal.WithProgress("Reading", progress => FeatureTableBuilder.Build(runs, options, progress, cancellation));
    }
}
