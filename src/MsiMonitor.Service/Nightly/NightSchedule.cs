using System.Globalization;
using Cronos;

namespace MsiMonitor.Service.Nightly;

/// <summary>
/// Once a day at the lab's wall-clock time. A time that a clock change skips falls at the change, and one that it repeats counts once.
/// </summary>
internal sealed class NightSchedule(ReportSettings settings, TimeProvider time)
{
    private readonly CronExpression _daily =
        CronExpression.Parse(ParseTime(settings.At)!.Value.ToString("m H '* * *'", CultureInfo.InvariantCulture));

    public TimeZoneInfo Zone { get; } = settings.TimeZone is { } name ? TimeZoneInfo.FindSystemTimeZoneById(name) : time.LocalTimeZone;

    public static TimeOnly? ParseTime(string text) =>
        TimeOnly.TryParseExact(text, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out var at) ? at : null;

    /// <summary>The first night that begins later than <paramref name="moment"/>.</summary>
    public DateTimeOffset After(DateTimeOffset moment) => _daily.GetNextOccurrence(moment, Zone)!.Value;

    /// <summary>The date that most of the 24 hours before a night belong to.</summary>
    public string DayBefore(DateTimeOffset night) =>
        TimeZoneInfo.ConvertTime(night.AddHours(-12), Zone).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
}
