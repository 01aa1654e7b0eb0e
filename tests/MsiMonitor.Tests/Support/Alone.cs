namespace MsiMonitor.Tests.Support;

/// <summary>
/// For tests that wait for a process of the lowest priority, which busy neighbours would starve, or that measure the process.
/// </summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;
