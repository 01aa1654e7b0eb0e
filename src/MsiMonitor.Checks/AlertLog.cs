using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Checks;

/// <summary>The alerts of one run, of whichever kind of scan, in the order in which they were raised.</summary>
internal sealed class AlertLog
{
    private readonly List<Alert> _alerts = [];

    public IReadOnlyList<Alert> Alerts => _alerts;

    /// <summary>How many spectra have arrived, readable or not.</summary>
    public int Arrived { get; set; }

    /// <summary>Whether several kinds of scan are checked, so that an alert must say which it is about.</summary>
    public bool NamesKinds { get; set; }

    public bool IsFiring(string check) => _alerts.Exists(alert => alert.Check == check && alert.State == AlertState.Firing);

    public void Add(Alert alert) => _alerts.Add(alert);

    public void Resolve(Alert alert, int spectrum) => _alerts[_alerts.LastIndexOf(alert)] = alert with { ResolvedAtSpectrum = spectrum };

    public void Withdraw(Alert alert) => _alerts.RemoveAll(each => each.Key == alert.Key);
}
