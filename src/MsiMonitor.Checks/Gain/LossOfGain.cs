namespace MsiMonitor.Checks.Gain;

/// <summary>
/// The loss of gain that is undone before pixels are labelled, as a logarithm. Too little, and dimmed tissue passes for background, which
/// hides the fault. Too much, and the labels chase the smeared end of a section into the background, which feigns one.
/// </summary>
internal sealed class LossOfGain
{
    /// <summary>
    /// Anatomy feigns the first of these losses, and seldom the second. Between them, more and more of a loss is believed.
    /// </summary>
    private const double Doubtful = 0.4, Certain = 0.9;

    /// <summary>How far a loss may go beyond what the background shares of it.</summary>
    private const double BeyondBackground = 0.3;

    /// <summary>Without a step, the loss grows by no more than this a line. What plunges faster is the section's end.</summary>
    private const double FastestFade = 0.2;

    /// <summary>0 or less, as of the last finished line.</summary>
    public double Value { get; private set; }

    /// <param name="changes">Of a line that has ended, against earlier ones.</param>
    /// <param name="sudden">The step that it was seen to make: see <see cref="SuddenChange"/>.</param>
    /// <param name="isBackgroundNear">
    /// Whether the background is only a little dimmer. Tissue that sinks into it hides its own fall, so the background's is believed at
    /// once.
    /// </param>
    public void Update(IEnumerable<GainChange> changes, double sudden, bool isBackgroundNear)
    {
        double? Believed(GainChange change) => (change.Shared, change.Now.Background - change.Then.Background) switch
        {
            (null, _) => null,
            ({ } shared, { } beside) when isBackgroundNear => GainChange.SharedBy(3 * shared, beside),
            ({ } shared, var beside) => Math.Max(
                shared * Math.Clamp((-shared - Doubtful) / (Certain - Doubtful), 0, 1),
                Math.Min(0, beside ?? double.MinValue) - BeyondBackground),
        };

        Value = Math.Min(0, Math.Max(changes.Min(Believed) ?? Value, Value + Math.Min(0, sudden) - FastestFade));
    }
}
