using System.CommandLine;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Simulation.Faults;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>The options that describe a fault to put into a run.</summary>
internal sealed class FaultArguments
{
    private const double MaxStrength = 5;

    private static readonly string Names = string.Join(", ", FaultKind.All);

    private readonly Option<string> _fault = new("--fault") { Description = $"A fault to put in: {Names}.", HelpName = "NAME" };
    private readonly Option<double?> _at = Number("--fault-at", "SHARE", "The share of the run at which it begins; 0.5 by default.");
    private readonly Option<double?> _until = Number("--fault-until", "SHARE", "The share at which it ends; by default it lasts.");
    private readonly Option<double?> _strength = Number("--fault-strength", "S", "Below 1 for a milder fault, above for a worse one.");
    private readonly Option<string> _matrix = new("--matrix")
    {
        Description = "The matrix's name or formula, for the matrix faults; by default the file's, or recognised.",
        HelpName = "NAME",
    };

    public IReadOnlyList<Option> Options => [_fault, _at, _until, _strength, _matrix];

    /// <exception cref="UnusableInputException">The option's value is not <paramref name="valid"/>.</exception>
    public static void Require(bool valid, Option option, string mend)
    {
        if (!valid)
        {
            throw new UnusableInputException(option.Name, mend);
        }
    }

    /// <summary>Null if no fault was asked for.</summary>
    public FaultPlan? Plan(ParseResult parsed)
    {
        if (parsed.GetValue(_fault) is not { } name)
        {
            return Options.FirstOrDefault(option => parsed.GetResult(option) is not null) is { } stray
                ? throw new UnusableInputException(stray.Name, "it has no effect without --fault")
                : null;
        }

        var kind = FaultKind.Find(name)
            ?? throw new UnusableInputException($"--fault '{name}'", $"there is no such fault; choose from {Names}");
        var usual = new FaultPlan(kind);
        var plan = usual with
        {
            At = parsed.GetValue(_at) ?? (kind.IsFromStart ? 0 : usual.At),
            Until = parsed.GetValue(_until),
            Strength = parsed.GetValue(_strength) ?? usual.Strength,
        };
        Require(plan.At is >= 0 and < 1, _at, "give a share from 0 to below 1, such as 0.4");
        Require(plan.At == 0 || !kind.IsFromStart, _at, $"the fault {kind} is always there from the start");
        Require(plan.Until is not { } until || (until > plan.At && until <= 1), _until, $"give a share above {plan.At} and at most 1");
        Require(plan.Strength is > 0 and <= MaxStrength, _strength, $"give a number above 0 and at most {MaxStrength}");
        return plan;
    }

    public MaldiMatrix? Matrix(ParseResult parsed) =>
        parsed.GetValue(_matrix) is { } text ? MatrixLibrary.Require(text, _matrix.Name) : null;

    private static Option<double?> Number(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };
}
