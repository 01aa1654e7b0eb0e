using Microsoft.Extensions.Logging;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Alerts;

/// <summary>Delivery's part of the data folder.</summary>
internal sealed class AlertFiles(DataFolder folder, ILogger log)
{
    public string Responses => Path.Combine(folder.Root, "alerts", "responses.json");

    public string Since => Path.Combine(folder.Root, "alerts", "since.json");

    public string OutboxOf(string receiver) => Path.Combine(folder.Root, "alerts", "outbox", Notification.Fingerprint(receiver));

    /// <summary>Beside the run's record, and so removed with it.</summary>
    public string ToldOf(string runId) => Path.Combine(folder.Runs, runId, "told.json");

    public static void Write<T>(string path, T value)
    {
        var parent = Path.GetDirectoryName(path)!;
        DurableFile.CreateFolder(parent);
        DurableFile.WriteJson(path, value);
        DurableFile.FlushFolder(parent);
    }

    /// <summary>Null if the file is missing or damaged. A damaged one is set aside, since it must not keep alerts from going out.</summary>
    public T? Read<T>(string path)
        where T : class => DurableFile.ReadOrSetAside<T>(path, log);
}
