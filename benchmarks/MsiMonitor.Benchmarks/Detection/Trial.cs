using MsiMonitor.Checks;
using MsiMonitor.Simulation;
using MsiMonitor.Simulation.Faults;
using MsiMonitor.Simulation.Tiles;
using MsiMonitor.Simulation.Tissue;
using MsiMonitor.Spectra;

namespace MsiMonitor.Benchmarks.Detection;

/// <summary>One simulated run for the checks to judge: healthy, or with one fault.</summary>
/// <param name="Survey">Of the healthy run; shared by a seed's trials, and made only if one has a fault.</param>
internal sealed record Trial(Scenario Scenario, FaultPlan? Fault, Lazy<RunSurvey> Survey)
{
    public string Label => Fault?.Kind.Name ?? "healthy";

    /// <summary>A seed's healthy run, and the same with each fault it can show: those whose description holds the text.</summary>
    public static IEnumerable<Trial> Of(int seed, string text)
    {
        var scenario = Scenario.Draw(seed);
        var survey = new Lazy<RunSurvey>(() => RunSurvey.Of(scenario.Open(), scenario.Matrix));
        return FaultKind.All.Where(kind => kind != FaultKind.Stalled)
            .Select(kind => new Trial(scenario, FaultPlan.Draw(kind, seed), survey))
            .Prepend(new Trial(scenario, Fault: null, survey))
            .Where(trial => trial.ToString().Contains(text, StringComparison.OrdinalIgnoreCase) && trial.IsApplicable());
    }

    /// <summary>Writes the run as one imzML pair, such as simulated-7-hot-spots.imzML, in place of any earlier one.</summary>
    public void WriteInto(string folder)
    {
        using var run = Spoil(Scenario.Open());
        var stem = Path.Combine(Directory.CreateDirectory(folder).FullName, $"{Scenario.Name}-{Label}");
        File.Delete(stem + ".ibd");
        TileFolder.WritePair(stem + ".imzML", run.Header, Tile.Cut(run).SelectMany(tile => tile.Spectra));
    }

    /// <summary>Feeds the run to the engine with its default settings.</summary>
    public Outcome Judge()
    {
        var truth = Scenario.Open();
        using var run = Spoil(truth);
        var engine = new RunEngine(run.Header, new CheckOptions());
        var spectrum = new Spectrum();
        while (run.Read(spectrum))
        {
            engine.Add(spectrum);
        }

        engine.Complete();
        return new Outcome(Scenario, Fault?.Kind, (run as FaultyRun)?.Onset ?? 0, engine.Assess().Alerts, truth.Sites);
    }

    public override string ToString() => $"{Label}, {Scenario}";

    // The onset is a share of the tissue: a fault that began in a long margin would have no healthy tissue before it.
    private SpectrumReader Spoil(SimulatedRun run) =>
        Fault is null ? run : (Fault with { AtSpectrum = run.SpectrumAtTissueShare(Fault.At) }).Apply(run, Survey.Value);

    // With default settings, only the matrix's ions tell what the masses should be. A healthy grain is as rough as speckle.
    private bool IsApplicable() => Fault is null
        || (Fault.Kind.Obstacle(Survey.Value) is null
            && (Fault.Kind.Check != "mass-offset" || Survey.Value.MatrixPeaks is not null)
            && (Fault.Kind.Name != "speckle" || Scenario.Tissue != TissueKind.Grain));
}
