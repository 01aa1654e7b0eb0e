using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Trends;

/// <summary>The runs of one instrument that are acquired alike. It is stored, so that it keeps its id whichever runs come and go.</summary>
/// <param name="Method">The configured method, which is how a name pattern sets QC samples apart.</param>
internal sealed record Series(string Id, string Instrument, string? Method, Polarity Polarity, string? Matrix, double? MzMin, double? MzMax)
{
    /// <summary>A range is known only by its outermost peaks, and those come and go with the signal.</summary>
    private const double RangeFactor = 1.5;

    public static Series Of(RunSummary run)
    {
        var series = new Series("", run.Instrument, run.Method, run.Polarity, run.Matrix, run.MzMin, run.MzMax);
        return series with { Id = new RunKey(run.Instrument, Folder: "", series.Describe(), IsTiled: false).ToId() };
    }

    /// <summary>Such as "QC slide, positive, DHB, m/z 137-885".</summary>
    public string Describe() => string.Join(", ", new[]
    {
        Method,
        Polarity is Polarity.Positive or Polarity.Negative ? Polarity.ToString().ToLowerInvariant() : null,
        Matrix,
        MzMin is null ? "no peaks" : FormattableString.Invariant($"m/z {MzMin:0}-{MzMax:0}"),
    }.OfType<string>());

    /// <summary>A run without a peak has no range to differ by.</summary>
    public bool Takes(RunSummary run) => (run.Instrument, run.Method, run.Polarity, run.Matrix) == (Instrument, Method, Polarity, Matrix)
        && (run.MzMin is null || (IsNear(run.MzMin, MzMin) && IsNear(run.MzMax, MzMax)));

    private static bool IsNear(double? one, double? other) => one == other || (one <= other * RangeFactor && other <= one * RangeFactor);
}
