using Microsoft.Extensions.Logging;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Store;
using MsiMonitor.Service.Trends;

namespace MsiMonitor.Service.Nightly;

/// <summary>Begins each night, queues its jobs, and sends its digest once they have ended.</summary>
internal sealed class NightWatch(
    ReportSettings settings, NightSchedule schedule, ReportQueue queue, RunStore store, TrendBoard trends, Outbox outbox, DataFolder data,
    TimeProvider time, ILogger log)
    : Chore("The nightly reports", TimeSpan.FromSeconds(5), time, log)
{
    /// <summary>A missed night waits so long after the start, for the runs that were acquired meanwhile to be read.</summary>
    public static readonly TimeSpan Settling = TimeSpan.FromMinutes(10);

    private readonly (DateTimeOffset At, long Timestamp) _start = (time.GetUtcNow(), time.GetTimestamp());
    private NightPlan? _plan = DurableFile.ReadOrSetAside<NightPlan>(PathIn(data), log);

    /// <summary>Null if there are no nightly reports. It lies in the past while a missed night waits.</summary>
    public DateTimeOffset? NextNight => settings.Nightly ? schedule.After(_plan?.At ?? _start.At) : null;

    public override void Step(CancellationToken cancellation = default)
    {
        var now = Time.GetUtcNow();

        // A clock that was far ahead must not put off every night until it gets there again.
        var plan = _plan is null || _plan.At > now.AddDays(1) ? Save((_plan ?? new(now)) with { At = now }) : _plan;
        Enqueue(plan);
        var isDue = NextNight <= now && (NextNight > _start.At || Time.GetElapsedTime(_start.Timestamp) >= Settling);
        if (plan.Runs is [_, ..] && (isDue || !plan.Jobs.Any(job => queue.Find(job.Id)!.IsPending())))
        {
            plan = Close(plan, now);
        }

        if (isDue)
        {
            plan = Save(plan.Next(now, schedule, store.Runs(new RunFilter(State: RunState.Complete)), trends.All(), queue));
            Log.NightBegan(plan.Jobs.Count);
            Enqueue(plan);
        }
    }

    private static string PathIn(DataFolder data) => Path.Combine(data.Reports, "night.json");

    /// <summary>The plan is stored first and this can be repeated, so a kill at any moment neither loses a job nor doubles one.</summary>
    private void Enqueue(NightPlan plan)
    {
        foreach (var job in plan.Jobs.Where(job => queue.Find(job.Id)?.Night != job.Night))
        {
            queue.Add(job);
        }
    }

    private NightPlan Close(NightPlan plan, DateTimeOffset now)
    {
        var ids = plan.Runs.ToHashSet();
        var runs = store.Runs(new RunFilter()).Where(run => ids.Contains(run.Id)).ToArray();
        outbox.Post(NightDigest.Of(plan, runs, [.. plan.Jobs.Select(job => queue.Find(job.Id)!)], trends.All(), now));
        foreach (var id in plan.Runs.Where(id => queue.Find(id) is { Night: null }))
        {
            queue.Change(id, job => job with { Night = plan.At });
        }

        return Save(plan with { Runs = [], Jobs = [] });
    }

    private NightPlan Save(NightPlan plan)
    {
        DurableFile.CreateFolder(data.Reports);
        DurableFile.WriteJson(PathIn(data), plan);
        return _plan = plan;
    }
}
