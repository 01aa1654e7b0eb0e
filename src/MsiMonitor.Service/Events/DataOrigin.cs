namespace MsiMonitor.Service.Events;

/// <summary>Whether the instruments are the demo's. Every answer of the API says so, lest it be taken for a measurement.</summary>
internal sealed record DataOrigin(bool IsSimulated);
