using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Faults;

/// <summary>Which fault strikes a run, when, and how hard.</summary>
internal sealed record FaultPlan(FaultKind Kind)
{
    /// <summary>The share of the run's spectra that pass before it begins. Faults that are there from the start ignore it.</summary>
    public double At { get; init; } = 0.5;

    /// <summary>The index of the first spectrum that it touches; overrides <see cref="At"/>.</summary>
    public int? AtSpectrum { get; init; }

    /// <summary>The share of the run at which it ends, or null if it lasts.</summary>
    public double? Until { get; init; }

    /// <summary>Above 0; see <see cref="FaultContext.Strength"/>.</summary>
    public double Strength { get; init; } = 1;

    public int Seed { get; init; }

    /// <summary>The fault at full strength, beginning between 30% and 65% of the run as the seed decides.</summary>
    public static FaultPlan Draw(FaultKind kind, int seed) => new(kind) { At = new Dice(seed, stream: 5).Uniform(0.3, 0.65), Seed = seed };

    /// <summary>The indices of the first spectrum touched and of the first one after, which is null if the fault lasts.</summary>
    public (int First, int? End) Span(RunSurvey run) =>
        (Kind.IsFromStart ? 0 : AtSpectrum ?? (int)(At * run.Spectra), (int?)(Until * run.Spectra));

    /// <summary>Opens a run twice: once to survey it, and once to spoil it.</summary>
    /// <exception cref="UnusableInputException">The fault cannot be put into this run.</exception>
    public FaultyRun Open(Func<SpectrumReader> open)
    {
        using var first = open();
        var survey = RunSurvey.Of(first);
        return Apply(open(), survey);
    }

    /// <summary>Takes over <paramref name="run"/>, which has not been read yet, and disposes of it in the end or on failure.</summary>
    /// <exception cref="UnusableInputException">The fault cannot be put into this run.</exception>
    public FaultyRun Apply(SpectrumReader run, RunSurvey survey)
    {
        if (Kind.Obstacle(survey) is { } obstacle)
        {
            run.Dispose();
            throw new UnusableInputException(survey.Header.Name, $"the fault {Kind.Name} cannot be applied, because {obstacle}");
        }

        return new FaultyRun(run, this, survey);
    }
}
