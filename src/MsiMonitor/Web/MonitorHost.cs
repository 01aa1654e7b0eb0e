using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using MsiMonitor.Hosting;
using MsiMonitor.Service;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Runs;
using MsiMonitor.Spectra;
using MsiMonitor.Web.Access;
using MsiMonitor.Web.Api;

namespace MsiMonitor.Web;

/// <summary>The running service: feeds, store and web server in one Generic Host.</summary>
internal sealed class MonitorHost : IAsyncDisposable
{
    /// <summary>Unless a route sets its own. Kestrel's defaults bound the address and the headers.</summary>
    private const int MaxBodyBytes = 1_000_000;

    private readonly WebApplication _app;

    private MonitorHost(WebApplication app) => _app = app;

    public IServiceProvider Services => _app.Services;

    /// <summary>The first address served, with the port that was actually bound.</summary>
    public string Address => _app.Urls.First();

    /// <summary>Cancelled when the service is told to stop.</summary>
    public CancellationToken Stopping => _app.Lifetime.ApplicationStopping;

    /// <param name="configure">Changes the services after the monitor's own have been registered.</param>
    /// <exception cref="UnusableInputException">The data folder or an address cannot be used.</exception>
    public static async Task<MonitorHost> StartAsync(
        ServiceSettings settings, Action<IServiceCollection>? configure = null, CancellationToken cancellation = default)
    {
        var host = new MonitorHost(Build(settings, configure));
        try
        {
            // Opens the store and reads the feeds' secrets before the host starts, so that a refusal is only its one sentence.
            host.Services.GetRequiredService<AccessToken>();
            host.Services.GetRequiredService<RunBoard>();
            host.Services.GetRequiredService<Responses>();
            host.Services.GetServices<IHostedService>();
            await host._app.StartAsync(cancellation);
        }
        catch (Exception problem)
        {
            await host.DisposeAsync();
            if (problem is IOException or SocketException)
            {
                var cause = problem.InnerException is AddressInUseException ? "the port is in use" : problem.Message.TrimEnd('.');
                throw new UnusableInputException(
                    string.Join(", ", settings.Http.Urls), $"cannot listen there ({cause}); choose another address with --urls", problem);
            }

            throw;
        }

        var log = host.Services.GetRequiredService<ILogger>();
        log.Serving(host.Address, settings.DataFolder);
        foreach (var address in settings.Http.Addresses.Where(address => address is { IsLoopback: false, Scheme: "http" }))
        {
            log.OpenToNetwork(address.OriginalString);
        }

        return host;
    }

    public Task RunAsync(CancellationToken cancellation) => _app.RunToEndAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        if (!_app.Lifetime.ApplicationStopped.IsCancellationRequested)
        {
            await _app.StopAsync();
        }

        await _app.DisposeAsync();
    }

    private static WebApplication Build(ServiceSettings settings, Action<IServiceCollection>? configure)
    {
        // The empty builder reads no appsettings.json and no environment variable: the one configuration file is the whole truth.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = MaxBodyBytes)
            .UseUrls([.. settings.Http.Addresses.Select(address => $"{address.Scheme}://{address.Host}:{address.Port}")]);
        if (settings.Http.ReadCertificate() is { } certificate)
        {
            var chain = Secrets.ReadCertificates(settings.Http.CertificateFile!);
            builder.WebHost.UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel =>
                kestrel.ConfigureHttpsDefaults(https => (https.ServerCertificate, https.ServerCertificateChain) = (certificate, chain)));
        }

        builder.RunAsService(ServiceHosting.MonitorName).Services.AddRoutingCore().AddMonitor(settings);
        builder.Services.AddApiConventions().AddSingleton(settings.Http).AddSingleton<AccessToken>();
        configure?.Invoke(builder.Services);

        var app = builder.Build();
        app.UseProblemDetails();
        app.UseMiddleware<BrowserGuard>().UseMiddleware<TokenGuard>();
        app.MapPage();
        app.MapApi();
        app.MapEvents();
        app.MapProbes();
        return app;
    }
}
