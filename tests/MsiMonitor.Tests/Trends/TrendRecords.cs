using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Trends;

internal static class TrendRecords
{
    /// <summary>Twelve steady runs and one at half their signal, in the last quarter of an hour.</summary>
    public static void PublishHalvedSignal(RunBoard board)
    {
        var now = DateTimeOffset.UtcNow;
        for (var number = 1; number <= 13; number++)
        {
            board.Publish(before: null, Completed(number, number == 13 ? 50 : 100, now.AddMinutes(number - 15)), tic: null);
        }
    }

    /// <summary>A run that passed, with a signal and one constant reading of the instrument's.</summary>
    public static RunRecord Completed(int number, double tic, DateTimeOffset at) => new()
    {
        MeasuresVersion = RunRecord.CurrentMeasuresVersion,
        Run = new RunSummary
        {
            Id = $"qc-{number}",
            Instrument = "flex",
            Folder = "",
            Name = $"QC {number}",
            Tiled = false,
            State = RunState.Complete,
            Verdict = Verdict.Pass,
            Polarity = Polarity.Positive,
            Matrix = "DHB",
            Method = "Standard",
            MzMin = 100,
            MzMax = 1_000,
            StartedAt = at,
            LastTileAt = at,
            UpdatedAt = at,
        },
        Overall = new Dictionary<string, double> { ["medianTic"] = tic },
        Telemetry = new Dictionary<string, double> { ["laserPowerPercent"] = 70 },
    };
}
