using System.ComponentModel.DataAnnotations;

namespace MsiMonitor.Service.Configuration;

/// <summary>How much is sent, and for how long it is tried.</summary>
internal sealed class AlertSettings
{
    /// <summary>How often a critical alert of an open run is repeated until somebody acknowledges it. 0 never repeats it.</summary>
    [Range(0.0, 10_080)]
    public double RepeatMinutes { get; set; } = 60;

    /// <summary>How long after a run could have ended by idling its alerts are still news.</summary>
    [Range(0.0, 525_600)]
    public double CatchUpMinutes { get; set; } = 60;

    /// <summary>How many messages a receiver gets in quick succession. Beyond that it gets one a minute, holding all that waited.</summary>
    [Range(1, 10_000)]
    public int Burst { get; set; } = 10;

    /// <summary>How long a message is tried before it is given up.</summary>
    [Range(0.0, 8_760)]
    public double RetryHours { get; set; } = 24;
}
