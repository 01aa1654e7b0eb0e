using System.Text.Json;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Trends;

/// <summary>The runs that set a series' limits, which hold until the next guide set begins.</summary>
/// <param name="To">Null takes the next <see cref="TrendSettings.GuideRuns"/> runs that did not fail.</param>
internal sealed record GuideSet(string Id, string Series, DateTimeOffset From, DateTimeOffset? To);

/// <param name="Metric">Null leaves the run out of every chart.</param>
internal sealed record Exclusion(string Id, string Run, string? Metric, string Reason);

/// <summary>Something that was done to an instrument. It shows in all its series.</summary>
internal sealed record MaintenanceNote(string Id, string Instrument, DateTimeOffset At, string Text);

/// <summary>trends.json: all about trends that cannot be worked out from the runs. Every name is part of the stored format.</summary>
internal sealed record Logbook
{
    private const int LongestText = 500;

    public int FormatVersion { get; init; } = DataFolder.FormatVersion;

    /// <summary>Only ever appended to, and a run belongs to the first that takes it, so no run changes its series.</summary>
    public IReadOnlyList<Series> Series { get; init; } = [];

    public IReadOnlyList<GuideSet> GuideSets { get; init; } = [];

    public IReadOnlyList<Exclusion> Exclusions { get; init; } = [];

    public IReadOnlyList<MaintenanceNote> Notes { get; init; } = [];

    /// <exception cref="UnusableInputException">The file is damaged, out of reach, or of a newer format.</exception>
    public static Logbook Load(string path)
    {
        try
        {
            return File.Exists(path) ? DurableFile.ReadJson<Logbook>(path) : new();
        }
        catch (JsonException problem)
        {
            throw new UnusableInputException(
                path, "it is damaged; restore it from a backup, or delete it and lose the guide sets, exclusions and notes", problem);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new UnusableInputException(path, $"it cannot be read ({problem.Message.TrimEnd('.')})", problem);
        }
    }

    public Logbook WithGuideSet(Series series, DateTimeOffset from, DateTimeOffset? to)
    {
        if (to <= from)
        {
            throw new UnusableInputException("to", "it must lie after the start of the guide set");
        }

        return GuideSets.Any(other => other.Series == series.Id && from <= (other.To ?? other.From) && other.From <= (to ?? from))
            ? throw new UnusableInputException("guide set", "it overlaps another; remove that one first")
            : this with { GuideSets = [.. GuideSets, new(NewId(), series.Id, from.ToUniversalTime(), to?.ToUniversalTime())] };
    }

    /// <summary>Excluding a run again replaces the reason.</summary>
    public Logbook WithExclusion(string run, string? metric, string? reason) => this with
    {
        Exclusions =
            [.. Exclusions.Where(old => (old.Run, old.Metric) != (run, metric)), new(NewId(), run, metric, Text("reason", reason))],
    };

    public Logbook WithNote(string instrument, DateTimeOffset at, string? text) =>
        this with { Notes = [.. Notes, new(NewId(), instrument, at.ToUniversalTime(), Text("text", text))] };

    /// <summary>Without the guide set, exclusion or note of that id.</summary>
    public Logbook Without(string id) => this with
    {
        GuideSets = [.. GuideSets.Where(entry => entry.Id != id)],
        Exclusions = [.. Exclusions.Where(entry => entry.Id != id)],
        Notes = [.. Notes.Where(entry => entry.Id != id)],
    };

    private static string NewId() => Guid.NewGuid().ToString("N");

    private static string Text(string name, string? text) => text?.Trim() is { Length: > 0 and <= LongestText } trimmed
        ? trimmed
        : throw new UnusableInputException(name, $"write 1 to {LongestText} characters");
}
