namespace MsiMonitor.Service.Intake;

/// <summary>A source of tiles, as readiness, metrics and the page see it.</summary>
internal interface IFeed
{
    /// <summary>Null for a broker, which carries many.</summary>
    string? Instrument { get; }

    /// <summary>Where the tiles come from, for people.</summary>
    string Source { get; }

    /// <summary>Why no tile can arrive at present, or null if the feed is subscribed.</summary>
    string? Problem { get; }
}
