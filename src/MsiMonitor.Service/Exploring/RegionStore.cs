using System.Text.Json;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Exploring;

/// <summary>Keeps each run's regions in its folder, as regions.json and as the regions.csv made from it. Thread-safe.</summary>
internal sealed class RegionStore(DataFolder data)
{
    private readonly Lock _gate = new();

    /// <exception cref="UnusableInputException">The record is damaged or of a newer format. It is left as it is.</exception>
    public RegionSet Load(RunSummary run)
    {
        var path = Path.Combine(data.Runs, run.Id, "regions.json");
        try
        {
            lock (_gate)
            {
                var set = File.Exists(path) ? DurableFile.ReadJson<RegionSet>(path) : new RegionSet();
                set.Validate();
                return set;
            }
        }
        catch (JsonException problem)
        {
            throw new UnusableInputException(path, "it is damaged; restore it from a backup, or delete it to start again", problem);
        }
    }

    /// <summary>The set as stored, or null if another has been saved since the revision that it was made from.</summary>
    public RegionSet? Save(RunSummary run, RegionSet set)
    {
        set.Validate();
        lock (_gate)
        {
            if (Load(run).Revision != set.Revision)
            {
                return null;
            }

            var folder = Path.Combine(data.Runs, run.Id);
            set = set with { Revision = set.Revision + 1 };
            DurableFile.WriteJson(Path.Combine(folder, "regions.json"), set);
            DurableFile.Write(Path.Combine(folder, "regions.csv"), set.WriteCsv);
            DurableFile.FlushFolder(folder);
            return set;
        }
    }
}
