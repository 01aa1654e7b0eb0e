using System.Globalization;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Alerts;

/// <summary>
/// One receiver's waiting messages: a numbered file each, from before it is first tried until it is done with. Thread-safe.
/// </summary>
internal sealed class ReceiverQueue
{
    private readonly Lock _gate = new();
    private readonly OrderedDictionary<string, (string Path, Notification Message)> _waiting = [];
    private readonly string _folder;
    private readonly string _receiver;
    private long _lastNumber;

    public ReceiverQueue(AlertFiles files, string receiver)
    {
        (_folder, _receiver) = (files.OutboxOf(receiver), receiver);
        foreach (var path in Directory.Exists(_folder) ? Directory.GetFiles(_folder, "*.json").Order(StringComparer.Ordinal).ToArray() : [])
        {
            if (long.TryParse(Path.GetFileNameWithoutExtension(path), CultureInfo.InvariantCulture, out var number)
                && files.Read<Parcel>(path) is { Message: { } message })
            {
                _waiting.TryAdd(message.Id, (path, message));
                _lastNumber = number;
            }
        }
    }

    /// <summary>Oldest first.</summary>
    public Notification[] Waiting()
    {
        lock (_gate)
        {
            return [.. _waiting.Values.Select(entry => entry.Message)];
        }
    }

    public void Add(Notification message)
    {
        lock (_gate)
        {
            if (!_waiting.ContainsKey(message.Id))
            {
                var path = Path.Combine(_folder, $"{++_lastNumber:D12}.json");
                AlertFiles.Write(path, new Parcel(DataFolder.FormatVersion, _receiver, message));
                _waiting.Add(message.Id, (path, message));
            }
        }
    }

    /// <summary>Puts other words in the messages that wait. They keep their ids and their order.</summary>
    public void Reword(Func<Notification, Notification> change)
    {
        lock (_gate)
        {
            foreach (var (path, message) in _waiting.Values.ToArray())
            {
                if (change(message) is var changed && changed != message)
                {
                    AlertFiles.Write(path, new Parcel(DataFolder.FormatVersion, _receiver, changed));
                    _waiting[message.Id] = (path, changed);
                }
            }
        }
    }

    /// <exception cref="IOException">The file stays, so the message goes out once more after a restart.</exception>
    public void Remove(Notification message)
    {
        lock (_gate)
        {
            if (_waiting.Remove(message.Id, out var entry))
            {
                File.Delete(entry.Path);
            }
        }
    }

    private sealed record Parcel(int FormatVersion, string Receiver, Notification Message);
}
