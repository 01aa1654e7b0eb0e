using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Nightly;
using MsiMonitor.Service.Trends;
using MsiMonitor.Simulation;
using MsiMonitor.Simulation.Instruments;
using MsiMonitor.Simulation.Tiles;
using MsiMonitor.Spectra;

namespace MsiMonitor.Demo;

/// <summary>
/// Six weeks of a daily QC section, as imzML files that the service finds and reads like any backlog. The source gets dirty, is cleaned,
/// and is getting dirty again.
/// </summary>
internal static class DemoHistory
{
    public const int Days = 42;

    private const string Folder = "qc";
    private const int BadSlideDay = 15;
    private const int FirstFoulingDay = 19;
    private const int CleaningDay = 27;
    private const int SecondFoulingDay = 36;

    /// <summary>The share of the signal that a dirty source keeps from one day to the next.</summary>
    private const double DailyYield = 0.93;

    private static readonly Scenario Section = new() { Seed = 7, Width = 36, Height = 30, Instrument = InstrumentKind.QTof };

    public static MethodSettings Method => new() { Name = "Daily QC", Runs = ["qc-*"] };

    public static void Write(InstrumentSettings instrument, TrendBoard trends, DateTimeOffset now, CancellationToken cancellation)
    {
        var folder = Directory.CreateDirectory(Path.Combine(instrument.Folder!, Folder)).FullName;
        var badSlide = new RunKey(instrument.Name, Folder, NameOf(BadSlideDay), IsTiled: false).ToId();
        trends.Edit(logbook => logbook
            .WithNote(instrument.Name, StartOf(CleaningDay).AddHours(-12), "Source cleaned")
            .WithExclusion(badSlide, metric: null, "The slide thawed before it was sprayed"));

        for (var day = 0; day < Days; day++)
        {
            cancellation.ThrowIfCancellationRequested();

            // The watcher passes over a name that begins with a dot, so it first sees the files with their final times.
            var draft = Path.Combine(folder, $".{NameOf(day)}.imzML");
            using var run = Section.Open();
            TileFolder.WritePair(draft, run.Header with { Name = NameOf(day), StartedAt = StartOf(day) }, Acquire(run, day));
            foreach (var extension in new[] { ".ibd", ".imzML" })
            {
                File.SetLastWriteTimeUtc(Path.ChangeExtension(draft, extension), StartOf(day).AddMinutes(10).UtcDateTime);
                File.Move(Path.ChangeExtension(draft, extension), Path.Combine(folder, NameOf(day) + extension));
            }
        }

        DateTimeOffset StartOf(int day) => now.AddHours(-3).AddDays(day + 1 - Days);
    }

    /// <summary>Asks for the latest section's report, once the charts that it is to show are whole.</summary>
    public static async Task ReportAsync(IServiceProvider monitor, CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(250), monitor.GetRequiredService<TimeProvider>());
        SeriesCharts? series;
        while ((series = monitor.GetRequiredService<TrendBoard>().All().FirstOrDefault(charts => charts.Runs.Count >= Days)) is null)
        {
            await timer.WaitForNextTickAsync(cancellation);
        }

        monitor.GetRequiredService<ReportQueue>().Add(ReportJob.Of(series.Runs[^1].Run));
    }

    private static string NameOf(int day) => $"qc-{day + 1:00}";

    /// <summary>The same section with the day's gain, calibration and noise. Peaks that sink below the threshold are lost.</summary>
    private static IEnumerable<Spectrum> Acquire(SpectrumReader run, int day)
    {
        var dice = new Dice(day, stream: 9);
        var dirtyDays = Math.Max(0, day + 1 - (day < CleaningDay ? FirstFoulingDay : SecondFoulingDay));
        var gain = dice.LogNormal(0.04) * Math.Pow(DailyYield, dirtyDays) * (day == BadSlideDay ? 0.6 : 1);
        var (calibration, noise) = (1 + (0.5e-6 * dice.Normal()), (0.1 * dice.LogNormal(0.15)) + (0.02 * dirtyDays));
        double? threshold = null;
        for (var spectrum = new Spectrum(); run.Read(spectrum);)
        {
            threshold ??= spectrum.Intensity.ToArray().DefaultIfEmpty().Min();
            var kept = 0;
            for (var peak = 0; peak < spectrum.Count; peak++)
            {
                spectrum.Mz[kept] = spectrum.Mz[peak] * calibration;
                spectrum.Intensity[kept] = spectrum.Intensity[peak] * gain * dice.LogNormal(noise);
                if (!spectrum.Width.IsEmpty)
                {
                    spectrum.Width[kept] = spectrum.Width[peak];
                }

                kept += spectrum.Intensity[kept] >= threshold ? 1 : 0;
            }

            spectrum.Truncate(kept);
            yield return spectrum;
        }
    }
}
