using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Detectors;

internal sealed class UnreadableOptions : CheckSettings
{
    /// <summary>How many damaged spectra raise the alert. A tile that cannot be used always does.</summary>
    [Range(1, 1_000_000)]
    public int MinSpectra { get; set; } = 1;

    /// <summary>After this many readable spectra in a row the damage is over. Each time that it returns, twice as many.</summary>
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

    public Reading OnDamagedSpectrum(RunState run, string cause)
    {
        (_onset, _damaged, _readableSince) = (_damaged == 0 ? new Onset(run.Arrived - 1, null) : _onset, _damaged + 1, 0);
        return new Reading(
            Reading.Judge(_damaged >= options.MinSpectra, isClear: false),
            $"{run.Unreadable} of the first {run.Arrived} spectra could not be read (the last: {cause}).",
            run.Unreadable,
            _onset);
    }

    public Reading OnUnusableFile(RunState run, string sentence)
    {
        _readableSince = 0;
        return new Reading(Judgement.Faulty, sentence, run.Unreadable, new Onset(run.Arrived, null));
    }

    public override Reading? OnPixel(RunState run, in PixelReading pixel)
    {
        var isFirst = pixel.Index == 0 && !IsFiring;
        if (++_readableSince != _quietNeeded && !isFirst)
        {
            return null;
        }

        (_damaged, _quietNeeded) = (0, IsFiring ? 2 * _quietNeeded : _quietNeeded);
        var detail = run.Unreadable == 0 ? "Every spectrum could be read." : $"{run.Unreadable} earlier spectra could not be read.";
        return new Reading(Judgement.Clear, detail, run.Unreadable);
    }
}
