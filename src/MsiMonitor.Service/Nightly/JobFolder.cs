using System.Text.Json.Nodes;
using MsiMonitor.Reports.Output;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Nightly;

/// <summary>The scratch folder of one attempt. Nothing in it is served, so a job that is killed leaves no half report.</summary>
internal sealed record JobFolder(string Root)
{
    private const int LongestReason = 300;

    public string Name => Path.GetFileName(Root);

    public string Order => Path.Combine(Root, "order.json");

    /// <summary>What the job printed.</summary>
    public string Log => Path.Combine(Root, "log.txt");

    /// <summary>For copies of runs that the job could not reach where they lie.</summary>
    public string Input => Path.Combine(Root, "input");

    public string Output => Path.Combine(Root, "report");

    /// <summary>These two inputs stay with the report, since the originals may be edited later.</summary>
    public string Regions => Path.Combine(Output, "regions.csv");

    public string Reference => Path.Combine(Output, "reference.csv");

    public bool IsFinished => File.Exists(Path.Combine(Output, ReportFiles.Json));

    /// <summary>The first thing that the job printed, which is its refusal or the runtime's.</summary>
    public string? Complaint() =>
        (File.Exists(Log) ? File.ReadLines(Log) : []).Select(line => line.Trim()).FirstOrDefault(line => line.Length > 0) is { } line
            ? line[..Math.Min(line.Length, LongestReason)]
            : null;

    /// <summary>The misfit to the method's reference model, if the run was tested against one.</summary>
    public double? ReferenceChi2PerDf()
    {
        using var json = File.OpenRead(Path.Combine(Output, ReportFiles.Json));
        return (double?)JsonNode.Parse(json)?["runs"]?.AsArray().FirstOrDefault()?["sections"]?["reference"]?["data"]?["chi2PerDf"];
    }

    /// <summary>Copies, since the two may be on different disks, and then renames. It can be repeated after a kill.</summary>
    public void PublishTo(string target)
    {
        var (draft, old) = (target + ".new", target + ".old");
        Remove(draft);
        DurableFile.CreateFolder(draft);
        foreach (var path in Directory.GetFiles(Output))
        {
            using var source = File.OpenRead(path);
            DurableFile.Write(Path.Combine(draft, Path.GetFileName(path)), source.CopyTo);
        }

        if (Directory.Exists(target))
        {
            Remove(old);
            Directory.Move(target, old);
        }

        Directory.Move(draft, target);
        DurableFile.FlushFolder(Path.GetDirectoryName(target)!);
        Remove(old);
    }

    public void Delete() => Remove(Root);

    private static void Remove(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
