namespace MsiMonitor.Service;

internal static class Release
{
    public static string Version { get; } = typeof(Release).Assembly.GetName().Version!.ToString(fieldCount: 3);
}
