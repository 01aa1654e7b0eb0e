using LiteDB;
using MsiMonitor.Checks.Findings;
using JsonSerializer = System.Text.Json.JsonSerializer;

namespace MsiMonitor.Service.Store;

/// <summary>
/// The LiteDB index over the runs' records. Not thread-safe. Documents are mapped by hand: a few fields to search by, and the rest as
/// JSON, because LiteDB's mapper trims strings, shifts times across clock changes and stores NaNs that break queries.
/// </summary>
internal sealed class RunIndex : IDisposable
{
    private const int SchemaVersion = 2;

    private readonly LiteDatabase _database;
    private readonly ILiteCollection<BsonDocument> _runs;
    private readonly ILiteCollection<BsonDocument> _alerts;

    /// <summary>Opens or creates the index. A damaged one may throw anything, here or later.</summary>
    public RunIndex(string folder)
    {
        var file = Path.Combine(folder, "index.db");
        var isNew = !File.Exists(file);
        if (isNew)
        {
            Delete(folder);
        }

        _database = new LiteDatabase(new ConnectionString { Filename = file, Collation = new Collation("/Ordinal") });
        try
        {
            if (isNew)
            {
                _database.UserVersion = SchemaVersion;
            }
            else if (_database.UserVersion != SchemaVersion)
            {
                throw new InvalidDataException($"It has version {_database.UserVersion}.");
            }

            (_runs, _alerts) = (_database.GetCollection("runs"), _database.GetCollection("alerts"));
            _runs.EnsureIndex("at");
            _runs.EnsureIndex("state");
            _alerts.EnsureIndex("at");
            _alerts.EnsureIndex("run");
        }
        catch
        {
            _database.Dispose();
            throw;
        }
    }

    /// <summary>Removes the index with its log, which would otherwise be applied to the next one.</summary>
    public static void Delete(string folder) =>
        Array.ForEach(["index.db", "index-log.db"], name => File.Delete(Path.Combine(folder, name)));

    /// <summary>For each run, the stamp of the file from which it was indexed.</summary>
    public Dictionary<string, string> Stamps() => _runs.FindAll().ToDictionary(run => run["_id"].AsString, run => run["stamp"].AsString);

    public void Put(RunRecord record, string stamp)
    {
        var run = record.Run;
        var document = Document(run.Id, run.Instrument, (int)run.State, run.StartedAt, run);
        document["stamp"] = stamp;

        _database.BeginTrans();
        _runs.Upsert(document);
        _alerts.DeleteMany("run = @0", run.Id);
        _alerts.Insert(record.Alerts.Select(alert =>
        {
            var state = alert.ResolvedAt is null ? AlertState.Firing : AlertState.Resolved;
            var entry = Document(alert.Id, run.Instrument, (int)state, alert.RaisedAt, ListedAlert.Of(run, alert));
            entry["run"] = run.Id;
            return entry;
        }));
        _database.Commit();
    }

    public void Remove(string id)
    {
        _alerts.DeleteMany("run = @0", id);
        _runs.Delete(id);
    }

    /// <summary>Newest first.</summary>
    public List<RunSummary> Runs(RunFilter filter) =>
        Find<RunSummary>(_runs, filter.Limit, ("instrument", filter.Instrument), ("state", (int?)filter.State));

    /// <summary>Newest first.</summary>
    public List<ListedAlert> Alerts(AlertFilter filter) =>
        Find<ListedAlert>(_alerts, filter.Limit, ("instrument", filter.Instrument), ("run", filter.Run), ("state", (int?)filter.State));

    public void Dispose() => _database.Dispose();

    private static BsonDocument Document<T>(string id, string instrument, int state, DateTimeOffset at, T body) => new()
    {
        ["_id"] = id,
        ["instrument"] = instrument,
        ["state"] = state,
        ["at"] = at.UtcTicks,
        ["body"] = JsonSerializer.SerializeToUtf8Bytes(body, JsonConventions.Options),
    };

    /// <summary>
    /// Values go in as parameters, never as query text. The result is a list, since an open cursor keeps the log growing.
    /// </summary>
    private static List<T> Find<T>(
        ILiteCollection<BsonDocument> collection, int? limit, params (string Field, object? Value)[] conditions) =>
    [
        .. conditions.Where(condition => condition.Value is not null)
            .Aggregate(collection.Query(), (query, condition) =>
                query.Where(
                    $"{condition.Field} = @{condition.Field}", new BsonDocument { [condition.Field] = new BsonValue(condition.Value) }))
            .OrderByDescending("at")
            .Limit(limit ?? int.MaxValue)
            .ToEnumerable()
            .Select(document => JsonSerializer.Deserialize<T>(document["body"].AsBinary, JsonConventions.Options)!),
    ];
}
