using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Metrics;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;
using Prometheus;

namespace MsiMonitor.Service;

internal static class MonitorServices
{
    /// <summary>Registers the store, the runs, the metrics, and a watcher for each instrument that has a folder.</summary>
    public static IServiceCollection AddMonitor(this IServiceCollection services, ServiceSettings settings)
    {
        // A registry of our own, since the default one is shared by the process and comes with some ninety series.
        var registry = Prometheus.Metrics.NewCustomRegistry();
        services
            .AddSingleton(settings)
            .AddSingleton(settings.Intake)
            .AddSingleton(TimeProvider.System)
            .AddSingleton(provider => provider.GetRequiredService<ILoggerFactory>().CreateLogger("msi-monitor"))
            .AddSingleton(registry)
            .AddSingleton<IMetricFactory>(Prometheus.Metrics.WithCustomRegistry(registry))
            .AddSingleton(_ => DataFolder.Open(settings.DataFolder))
            .AddSingleton<RunStore>()
            .AddSingleton<RunCounters>()
            .AddSingleton<StateGauges>()
            .AddSingleton<RunBoard>()
            .AddSingleton<RunContext>()
            .AddSingleton<RunSupervisor>()
            .AddSingleton<IRunIntake>(provider => provider.GetRequiredService<RunSupervisor>())
            .AddHostedService(provider => provider.GetRequiredService<RunSupervisor>());

        foreach (var instrument in settings.Instruments.Where(instrument => instrument.Folder is not null))
        {
            var layout = new FolderLayout(instrument.Name, instrument.Folder!, instrument.TilePattern ?? settings.Intake.TilePattern);
            services
                .AddKeyedSingleton(instrument.Name, (provider, _) => ActivatorUtilities.CreateInstance<FolderWatcher>(provider, layout))
                .AddSingleton<IFeed>(provider => provider.GetRequiredKeyedService<FolderWatcher>(instrument.Name))
                .AddSingleton<IHostedService>(provider => provider.GetRequiredKeyedService<FolderWatcher>(instrument.Name));
        }

        return services;
    }
}
