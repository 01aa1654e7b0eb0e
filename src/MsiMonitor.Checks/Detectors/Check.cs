using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Detectors;

/// <summary>What stays the same about a check from run to run.</summary>
/// <param name="SilencedBy">The checks whose faults would show as this one's symptom too.</param>
internal sealed record CheckDefinition(string Name, Severity Severity, string LikelyCauses, string Action, params string[] SilencedBy)
{
    /// <summary>The checks whose faults can pass for this one's for a few lines, but not for long.</summary>
    public string[] MimickedBy { get; init; } = [];

    /// <summary>Whether the fault leaves the pixels that have peaks as good as any.</summary>
    public bool SpoilsEmptyOnly { get; init; }
}

/// <summary>The settings that every check has.</summary>
internal abstract class CheckSettings
{
    public bool Enabled { get; set; } = true;
}

/// <summary>
/// Looks for one symptom in one run. It only reports what it sees; <see cref="CheckSupervisor"/> turns that into alerts.
/// Each hook returns null when it has nothing new to say.
/// </summary>
internal abstract class Check(CheckDefinition definition, CheckSettings settings)
{
    public CheckDefinition Definition => definition;

    public bool IsEnabled => settings.Enabled;

    /// <summary>Whether the symptom has been confirmed and has not gone away since.</summary>
    public bool IsActive { get; set; }

    /// <summary>How many faulty readings in a row confirm the symptom.</summary>
    public virtual int RaiseAfter => 1;

    /// <summary>How many clear readings in a row end it.</summary>
    public virtual int ResolveAfter => 1;

    /// <summary>
    /// For how many lines it must then stay away before the check's first alert resolves. Until then it is the same episode.
    /// </summary>
    public virtual int QuietLines => 10;

    /// <summary>Called for each readable spectrum, once it is part of the current line.</summary>
    public virtual Reading? OnPixel(RunState run, in PixelReading pixel) => null;

    /// <summary>Called once for each line, when it has ended or is about to.</summary>
    public virtual Reading? OnLine(RunState run) => null;

    public virtual Reading? OnEnd(RunState run) => null;
}
