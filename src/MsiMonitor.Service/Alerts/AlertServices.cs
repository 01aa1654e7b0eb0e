using Microsoft.Extensions.DependencyInjection;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Metrics;

namespace MsiMonitor.Service.Alerts;

internal static class AlertServices
{
    public static IServiceCollection AddAlerts(this IServiceCollection services, ServiceSettings settings)
    {
        services
            .AddSingleton<AlertFiles>()
            .AddSingleton<Responses>()
            .AddSingleton<DeliveryMetrics>()
            .AddSingleton<Outbox>()
            .AddHostedService(provider => provider.GetRequiredService<Outbox>());
        return settings.Receivers is [] ? services : services.AddHostedService<Dispatcher>();
    }
}
