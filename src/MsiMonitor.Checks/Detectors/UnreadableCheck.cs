using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Detectors;

internal sealed class UnreadableOptions : CheckSettings
{
    /// <summary>How many damaged spectra raise the alert. A tile that cannot be used always does.</summary>
    [Range(1, 1_000_000)]
    public int MinSpectra { get; set; } = 1;

    /// <summary>After this many readable spectra in a row the damage is over. Each time that it returns, four times as many.</summary>
    [Range(1, 10_000_000)]
    public int QuietSpectra { get; set; } = 1000;
}

/// <summary>Spectra or whole tiles cannot be read. They are never taken for empty pixels.</summary>
internal sealed class UnreadableCheck(UnreadableOptions options) : Check(About, options)
{
    private static readonly CheckDefinition About = new(
        "unreadable",
        Severity.Warning,
        "a full disk, an interrupted copy, or an exporter that writes faulty files.",
        "check the disk and the network share, then export or copy the affected files again.");

    private Onset _onset;
    private int _damaged;
    private int _readableSince;
    private long _quietNeeded = options.QuietSpectra;

    /// <summary>How many spectra could not be read.</summary>
    public int Count { get; private set; }

    public override int QuietLines => 0;

    public Reading OnDamagedSpectrum(int index, string cause)
    {
        (_onset, _damaged, _readableSince, Count) = (_damaged == 0 ? new Onset(index, null) : _onset, _damaged + 1, 0, Count + 1);
        return new Reading(
            Reading.Judge(_damaged >= options.MinSpectra, isClear: false),
            $"{Count} of the first {index + 1} spectra could not be read (the last: {cause}).",
            Count,
            _onset);
    }

    public Reading OnUnusableFile(int index, string sentence)
    {
        _readableSince = 0;
        return new Reading(Judgement.Faulty, sentence, Count, new Onset(index, null));
    }

    public Reading? OnReadableSpectrum(int index)
    {
        var isFirst = index == 0 && !IsActive;
        if (++_readableSince != _quietNeeded && !isFirst)
        {
            return null;
        }

        (_damaged, _quietNeeded) = (0, IsActive ? 4 * _quietNeeded : _quietNeeded);
        var detail = Count == 0 ? "Every spectrum could be read." : $"{Count} earlier spectra could not be read.";
        return new Reading(Judgement.Clear, detail, Count);
    }
}
