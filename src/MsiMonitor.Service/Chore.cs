using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace MsiMonitor.Service;

/// <summary>Work that is done in steps at a steady pace. A step that fails is logged once, and never stops the service.</summary>
/// <param name="subject">In the plural, for the log.</param>
internal abstract class Chore(string subject, TimeSpan interval, TimeProvider time, ILogger log) : BackgroundService
{
    protected TimeProvider Time => time;

    protected ILogger Log => log;

    /// <summary>Does all that is due. What fails is still due at the next call.</summary>
    public abstract void Step(CancellationToken cancellation = default);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(interval, time);
        var isHeldUp = false;
        do
        {
            try
            {
                Step(stoppingToken);
                isHeldUp = false;
            }
            catch (Exception problem) when (problem is not OperationCanceledException)
            {
                if (!isHeldUp)
                {
                    log.ChoreHeldUp(subject, problem.Message);
                }

                isHeldUp = true;
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }
}
