using MsiMonitor.Checks;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>Gives a run on disk to the checks' engine.</summary>
internal static class FinishedRun
{
    /// <returns>The engine, after the run's last spectrum.</returns>
    public static RunEngine Check(SpectrumReader reader, CheckOptions options, Action<double> progress, CancellationToken cancellation)
    {
        var engine = new RunEngine(reader.Header, options);
        foreach (var spectrum in reader.Ahead())
        {
            cancellation.ThrowIfCancellationRequested();
            engine.Add(spectrum);
            progress(reader.Progress);
        }

        engine.Complete();
        return engine;
    }
}
