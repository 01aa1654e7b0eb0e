using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Exploring;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Metrics;
using MsiMonitor.Service.Mqtt;
using MsiMonitor.Service.Mqtt.Brokers;
using MsiMonitor.Service.Mqtt.Spooling;
using MsiMonitor.Service.Nightly;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;
using MsiMonitor.Service.Trends;
using Prometheus;

namespace MsiMonitor.Service;

internal static class MonitorServices
{
    /// <summary>Registers the store, the runs, the metrics, a watcher for each instrument that has a folder, and MQTT.</summary>
    public static IServiceCollection AddMonitor(this IServiceCollection services, ServiceSettings settings)
    {
        // A registry of our own, since the default one is shared by the process and comes with some ninety series.
        var registry = Prometheus.Metrics.NewCustomRegistry();
        services
            .AddBasics(settings)
            .AddAlerts(settings)
            .AddSingleton(settings.Mqtt)
            .AddSingleton(new DataOrigin(IsSimulated: false))
            .AddSingleton(registry)
            .AddSingleton<IMetricFactory>(Prometheus.Metrics.WithCustomRegistry(registry))
            .AddSingleton(_ => DataFolder.Open(settings.DataFolder))
            .AddSingleton<RunStore>()
            .AddSingleton<RunCounters>()
            .AddSingleton<StateGauges>()
            .AddSingleton<RunBoard>()
            .AddSingleton<RunContext>()
            .AddSingleton<RunLocator>()
            .AddSingleton<Explorer>()
            .AddSingleton<RegionStore>()
            .AddSingleton(settings.Trends)
            .AddSingleton<TrendBoard>()
            .AddSingleton<TrendAlerts>()
            .AddSingleton<TrendGauges>()
            .AddSingleton<TrendKeeper>()
            .AddHostedService(provider => provider.GetRequiredService<TrendKeeper>())
            .AddSingleton<RunSupervisor>()
            .AddSingleton<IRunIntake>(provider => provider.GetRequiredService<RunSupervisor>())
            .AddSingleton<Spool>()
            .AddReports(settings.Reports);

        // They start in this order, which the supervisor relies on. The spool is kept even after MQTT has been switched off.
        services.AddHostedService<SpoolKeeper>().AddHostedService(provider => provider.GetRequiredService<RunSupervisor>());

        foreach (var instrument in settings.Instruments.Where(instrument => instrument.Folder is not null))
        {
            services.AddWatcher(instrument, settings);
        }

        return settings.Mqtt.Embedded ? services.AddBroker<EmbeddedBroker>()
            : settings.Mqtt.IsEnabled ? services.AddBroker<ExternalBroker>()
            : services;
    }

    /// <summary>The settings, the clock and the log.</summary>
    public static IServiceCollection AddBasics(this IServiceCollection services, ServiceSettings settings) => services
        .AddSingleton(settings)
        .AddSingleton(settings.Intake)
        .AddSingleton(TimeProvider.System)
        .AddSingleton(provider => provider.GetRequiredService<ILoggerFactory>().CreateLogger("msi-monitor"));

    /// <summary>A watcher of the instrument's folder, which offers its runs to whichever <see cref="IRunIntake"/> is registered.</summary>
    public static IServiceCollection AddWatcher(this IServiceCollection services, InstrumentSettings instrument, ServiceSettings settings)
    {
        var layout = new FolderLayout(instrument.Name, instrument.Folder!, instrument.TilePattern ?? settings.Intake.TilePattern);
        return services
            .AddKeyedSingleton(instrument.Name, (provider, _) => ActivatorUtilities.CreateInstance<FolderWatcher>(provider, layout))
            .AddSingleton<IFeed>(provider => provider.GetRequiredKeyedService<FolderWatcher>(instrument.Name))
            .AddSingleton<IHostedService>(provider => provider.GetRequiredKeyedService<FolderWatcher>(instrument.Name));
    }

    private static IServiceCollection AddBroker<TBroker>(this IServiceCollection services)
        where TBroker : class, IBroker, IHostedService => services
        .AddSingleton<MqttCounters>()
        .AddSingleton<Inbox>()
        .AddSingleton<TBroker>()
        .AddSingleton<IBroker>(provider => provider.GetRequiredService<TBroker>())
        .AddSingleton<IFeed>(provider => provider.GetRequiredService<TBroker>())
        .AddHostedService(provider => provider.GetRequiredService<TBroker>())
        .AddHostedService<Announcer>();
}
