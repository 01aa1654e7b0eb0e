using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Tests.Checks;

internal static class Findings
{
    public static CheckStatus Status(this RunAssessment run, string check) => run.Checks.Single(status => status.Check == check);

    /// <summary>Asserts that this check raised the run's only alert.</summary>
    public static Alert Only(this RunAssessment run, string check)
    {
        Assert.Equal([check], run.Alerts.Select(alert => alert.Check));
        return run.Alerts[0];
    }

    public static void AssertSilent(this RunAssessment run) => Assert.Empty(run.Alerts.Select(alert => alert.Symptom));
}
