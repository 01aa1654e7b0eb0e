using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Section;

namespace MsiMonitor.Checks.Summary;

/// <summary>What the checks have made of a run, for its description.</summary>
/// <param name="Arrived">All spectra, of any kind and readable or not.</param>
internal sealed record RunFindings(
    IReadOnlyList<Alert> Alerts, IReadOnlyList<CheckStatus> Checks, PixelLabeller Labeller, double? Usable, int Arrived, int Unreadable);
