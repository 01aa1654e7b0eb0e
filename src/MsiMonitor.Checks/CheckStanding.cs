using MsiMonitor.Checks.Detectors;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Checks.Section;

namespace MsiMonitor.Checks;

/// <summary>The line on which a reading was taken. Its number is 0 for a reading that belongs to none.</summary>
internal readonly record struct LinePlace(int Number, Onset Start);

/// <summary>One check's readings so far, and the spectra that its symptom has touched.</summary>
internal sealed class CheckStanding(Check check)
{
    /// <summary>Bounds the memory of a symptom that comes and goes for ever. Beyond this, its last spell only grows.</summary>
    private const int MaxSpells = 256;

    private readonly List<SpectrumRange> _spells = [];

    public Check Check => check;

    public Reading Latest { get; private set; } = Reading.NotMeasurable("Too few pixels have arrived. Acquire a few raster lines.");

    /// <summary>The reading that came nearest to the limit, or went furthest past it.</summary>
    public (Reading Reading, LinePlace Place)? Worst { get; private set; }

    /// <summary>How many readings in a row have had the latest one's judgement.</summary>
    public int Streak { get; private set; }

    /// <summary>The onset that the first of those readings gave.</summary>
    public Onset Onset { get; private set; }

    /// <summary>As they were raised. The last is still firing if <see cref="IsFiring"/>.</summary>
    public List<Alert> Alerts { get; } = [];

    public bool IsFiring { get; set; }

    /// <summary>The line and the spectrum at which the symptom last went away.</summary>
    public (int Line, int Spectrum)? Ended { get; private set; }

    /// <summary>While the symptom lasts, the last of them has no end.</summary>
    public IReadOnlyList<SpectrumRange> Spells => _spells;

    /// <param name="counts">False while another check's fault explains whatever this one reads.</param>
    public void Take(Reading reading, LinePlace place, bool counts)
    {
        (Streak, Onset) = reading.Judgement == Latest.Judgement ? (Streak + 1, Onset) : (1, reading.Onset);
        Latest = reading;
        if (counts && reading.Judgement != Judgement.NotMeasurable && (Worst is not { } worst || reading.Supersedes(worst.Reading)))
        {
            Worst = (reading, place);
        }
    }

    public void Begin()
    {
        var joins = _spells is [.., var last] && (last.To >= Onset.Spectrum || _spells.Count == MaxSpells);
        var from = joins ? Math.Min(_spells[^1].From, Onset.Spectrum) : Onset.Spectrum;
        _spells.RemoveRange(_spells.Count - (joins ? 1 : 0), joins ? 1 : 0);
        _spells.Add(new SpectrumRange(from, int.MaxValue, check.Definition.SpoilsEmptyOnly));
        check.IsActive = true;
    }

    /// <param name="spectrum">The first that the symptom has not touched.</param>
    public void End(int line, int spectrum)
    {
        _spells[^1] = _spells[^1] with { To = Math.Max(spectrum, _spells[^1].From + 1) };
        (Ended, check.IsActive) = ((line, spectrum), false);
    }
}
