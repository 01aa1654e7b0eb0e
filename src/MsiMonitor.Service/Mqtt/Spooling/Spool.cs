using System.Text.Json;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Mqtt.Spooling;

/// <summary>The tiles that came over MQTT, in a folder for each run that is named by its id alone. Thread-safe.</summary>
internal sealed class Spool(DataFolder data, ServiceSettings settings, TimeProvider time)
{
    private readonly Lock _gate = new();

    /// <summary>A run has one object for as long as anybody holds it or one of its tiles, and takes no memory after that.</summary>
    private readonly Dictionary<RunKey, WeakReference<SpooledRun>> _runs = [];

    /// <summary>The run, which is empty and has no folder if nothing of it has arrived.</summary>
    public SpooledRun Open(RunKey key)
    {
        lock (_gate)
        {
            if (!_runs.TryGetValue(key, out var known) || !known.TryGetTarget(out var run))
            {
                _runs[key] = new(run = new SpooledRun(key, FolderOf(key), settings, time));
            }

            return run;
        }
    }

    public IEnumerable<RunKey> Keys() =>
        from folder in Directory.Exists(data.Spool) ? Directory.GetDirectories(data.Spool) : []
        let key = SpoolJournal.Read(folder).FirstOrDefault()?.Run.ToKey()
        where key?.ToId() == Path.GetFileName(folder)
        select key;

    /// <summary>Forgets a run to which nothing is being sent.</summary>
    public void Remove(RunKey key)
    {
        lock (_gate)
        {
            _runs.Remove(key);
            if (Directory.Exists(FolderOf(key)))
            {
                Directory.Delete(FolderOf(key), recursive: true);
            }
        }
    }

    /// <summary>The name of this spool's session at a broker, so that the two stay together when the data folder moves.</summary>
    public string ClientId()
    {
        var path = Path.Combine(data.Spool, "session.json");
        try
        {
            return DurableFile.ReadJson<Session>(path).ClientId ?? throw new JsonException();
        }
        catch (Exception problem) when (problem is FileNotFoundException or DirectoryNotFoundException or JsonException)
        {
            var session = new Session(DataFolder.FormatVersion, $"msi-monitor-{Guid.NewGuid():N}"[..23]);
            DurableFile.CreateFolder(data.Spool);
            DurableFile.WriteJson(path, session);
            return session.ClientId!;
        }
    }

    private string FolderOf(RunKey key) => Path.Combine(data.Spool, key.ToId());

    private sealed record Session(int FormatVersion, string? ClientId);
}
