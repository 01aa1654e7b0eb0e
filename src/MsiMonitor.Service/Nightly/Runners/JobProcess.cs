using System.Diagnostics;
using System.Globalization;
using System.Reflection;

namespace MsiMonitor.Service.Nightly.Runners;

/// <summary>How a job's process is started, wherever that is.</summary>
internal static class JobProcess
{
    public const string Command = "report-job";

    /// <summary>With it, the job ends as soon as its standard input does, which is when the service dies.</summary>
    public const string AttachedFlag = "--attached";

    private const string Name = "msi-monitor";

    /// <summary>The program and first arguments that start this installation again.</summary>
    public static string[] Self => Environment.ProcessPath switch
    {
        { } host when Path.GetFileNameWithoutExtension(host) == "dotnet" => [host, Path.Combine(AppContext.BaseDirectory, $"{Name}.dll")],
        { } own when Assembly.GetEntryAssembly()?.GetName().Name == Name => [own],
        _ => [Path.Combine(AppContext.BaseDirectory, Name)],
    };

    /// <summary>The runtime itself enforces these: it sees so many processors, and refuses to grow its heap any further.</summary>
    public static void Limit(ProcessStartInfo start, int threads, int heapMb)
    {
        start.Environment["DOTNET_PROCESSOR_COUNT"] = threads.ToString(CultureInfo.InvariantCulture);
        start.Environment["DOTNET_GCHeapHardLimit"] = ((long)heapMb << 20).ToString("X", CultureInfo.InvariantCulture);
    }
}
