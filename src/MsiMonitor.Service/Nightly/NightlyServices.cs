using Microsoft.Extensions.DependencyInjection;
using MsiMonitor.Service.Nightly.Runners;

namespace MsiMonitor.Service.Nightly;

internal static class NightlyServices
{
    public static IServiceCollection AddReports(this IServiceCollection services, ReportSettings settings)
    {
        services
            .AddSingleton(settings)
            .AddSingleton<NightSchedule>()
            .AddSingleton<ReportQueue>()
            .AddSingleton<OrderWriter>()
            .AddSingleton<NightWatch>()
            .AddHostedService(provider => provider.GetRequiredService<NightWatch>())
            .AddHostedService<ReportWorker>();
        return settings.Slurm.Enabled ? services.AddSingleton<IJobRunner, SlurmRunner>() : services.AddSingleton<IJobRunner, ChildRunner>();
    }
}
