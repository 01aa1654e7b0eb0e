using System.Text.Json;
using Microsoft.Extensions.Logging;
using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Service.Store;

/// <summary>The durable record of runs, one folder each, and the index that answers queries about them. Thread-safe.</summary>
internal sealed class RunStore : IDisposable
{
    // One lock round all access: LiteDB is not safe under parallel writes, and Windows cannot replace a file that is being read.
    private readonly Lock _gate = new();
    private readonly DataFolder _folder;
    private readonly ILogger _log;
    private RunIndex? _index;

    /// <exception cref="Spectra.UnusableInputException">The folder cannot be written, or holds a run of a newer format.</exception>
    public RunStore(DataFolder folder, ILogger log)
    {
        (_folder, _log) = (folder, log);
        try
        {
            // Reading everything once finds a damaged page now, and not in the middle of an acquisition.
            WithIndex(index => index.Runs(new RunFilter()).Count + index.Alerts(new AlertFilter()).Count);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw DataFolder.Unwritable(folder.Root, problem);
        }
    }

    public IReadOnlyList<RunSummary> Runs(RunFilter filter) => WithIndex(index => index.Runs(filter));

    public IReadOnlyList<ListedAlert> Alerts(AlertFilter filter) => WithIndex(index => index.Alerts(filter));

    /// <summary>Null if there is no such run. A damaged record is set aside, so that the run is read again from its files.</summary>
    public RunRecord? Load(string id)
    {
        lock (_gate)
        {
            if (!IsId(id) || !File.Exists(RecordPath(id)))
            {
                return null;
            }

            try
            {
                var record = DurableFile.ReadJson<RunRecord>(RecordPath(id));

                // A folder that somebody copied under another name is not that run.
                return record.Run.Id == id ? record : null;
            }
            catch (JsonException problem)
            {
                File.Move(RecordPath(id), RecordPath(id) + ".damaged", overwrite: true);
                _log.RecordDamaged(RecordPath(id), problem.Message);
                return null;
            }
        }
    }

    public TicImage? LoadTic(string id)
    {
        lock (_gate)
        {
            return IsId(id) && TicFile.Read(TicPath(id)) is { } tic ? tic with { Labels = LabelFile.Read(LabelPath(id), tic) } : null;
        }
    }

    /// <param name="tic">Null leaves the stored image as it is.</param>
    public void Save(RunRecord record, TicImage? tic)
    {
        var id = record.Run.Id;
        lock (_gate)
        {
            Directory.CreateDirectory(Path.Combine(_folder.Runs, id));
            if (tic is not null)
            {
                TicFile.Write(TicPath(id), tic);
                LabelFile.Write(LabelPath(id), tic);
            }

            DurableFile.WriteJson(RecordPath(id), record);
            WithIndex(index => index.Put(record, Stamp(id)));
        }
    }

    public void Remove(string id) => WithIndex(index =>
    {
        if (Directory.Exists(Path.Combine(_folder.Runs, id)))
        {
            Directory.Delete(Path.Combine(_folder.Runs, id), recursive: true);
        }

        index.Remove(id);
    });

    public void Dispose()
    {
        lock (_gate)
        {
            CloseIndex();
        }
    }

    private void WithIndex(Action<RunIndex> use) => WithIndex(index =>
    {
        use(index);
        return true;
    });

    /// <summary>
    /// LiteDB has no exception of its own for damage, and its Rebuild fails on healthy files: any failure gets a new index.
    /// </summary>
    private T WithIndex<T>(Func<RunIndex, T> use)
    {
        lock (_gate)
        {
            try
            {
                return use(_index ?? OpenIndex());
            }
            catch (Exception problem) when (problem is not Spectra.UnusableInputException)
            {
                _log.IndexRebuilt(problem.Message);
                CloseIndex();
                RunIndex.Delete(_folder.Index);
                return use(OpenIndex());
            }
        }
    }

    /// <summary>
    /// Indexes each record that differs from its entry: after a kill between the two writes, a restored backup or a deletion.
    /// </summary>
    private RunIndex OpenIndex()
    {
        var index = _index = new RunIndex(_folder.Index);
        try
        {
            var stamps = index.Stamps();
            foreach (var id in Directory.EnumerateDirectories(_folder.Runs).Select(path => Path.GetFileName(path)))
            {
                if (stamps.GetValueOrDefault(id) == Stamp(id))
                {
                    stamps.Remove(id);
                }
                else if (Load(id) is { } record)
                {
                    index.Put(record, Stamp(id));
                    stamps.Remove(id);
                }
            }

            stamps.Keys.ToList().ForEach(index.Remove);
            return index;
        }
        catch
        {
            CloseIndex();
            throw;
        }
    }

    private void CloseIndex()
    {
        try
        {
            _index?.Dispose();
        }
        catch (Exception problem)
        {
            // Nothing is lost: the next opening compares the index with the record.
            _log.IndexRebuilt(problem.Message);
        }

        _index = null;
    }

    private string Stamp(string id) =>
        new FileInfo(RecordPath(id)) is { Exists: true } file ? $"{file.Length}@{file.LastWriteTimeUtc.Ticks}" : "";

    private string RecordPath(string id) => Path.Combine(_folder.Runs, id, "run.json");

    private string TicPath(string id) => Path.Combine(_folder.Runs, id, "tic.bin");

    private string LabelPath(string id) => Path.Combine(_folder.Runs, id, "labels.bin");

    /// <summary>Ids come from URLs too, and become paths.</summary>
    private static bool IsId(string id) =>
        id.Length is > 0 and < 100 && id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-');
}
