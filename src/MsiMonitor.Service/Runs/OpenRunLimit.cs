namespace MsiMonitor.Service.Runs;

/// <summary>Counts an instrument's runs that hold an engine, which takes megabytes. Any more wait for a place. Not thread-safe.</summary>
internal sealed class OpenRunLimit(string instrument, RunContext context)
{
    private int _open;
    private bool _hasWarned;

    public bool TryEnter()
    {
        if (_open < context.Settings.Intake.MaxOpenRuns)
        {
            _open++;
            return true;
        }

        if (!_hasWarned)
        {
            context.Log.TooManyOpenRuns(instrument, _open);
            _hasWarned = true;
        }

        return false;
    }

    /// <summary>One warning stands for a whole backlog, so another is due only once that has shrunk well below the limit.</summary>
    public void Leave() => _hasWarned &= --_open >= context.Settings.Intake.MaxOpenRuns / 2;
}
