using Microsoft.AspNetCore.HttpOverrides;
using Portolan.Exploration.Operations;
using Portolan.Proxy.Cli;
using Portolan.Proxy.Data;
using Portolan.Proxy.Server.Access;
using Portolan.Proxy.Server.Observability;
using Portolan.Proxy.Settings;
using Portolan.Proxy.Transport;

namespace Portolan.Proxy.Server.Hosting;

/// <summary>Puts the application together. It keeps nothing in static fields, so one process can hold several.</summary>
internal static class ProxyApp
{
    private static readonly IFeature[] Features =
    [
        .. Discovery.Implementations<IFeature>().Select(Discovery.Create<IFeature>),
    ];

    /// <param name="flags">The flags of <c>portolan serve</c>.</param>
    /// <param name="replace">Runs after the features have added their services.</param>
    /// <exception cref="SettingsException">A setting is wrong.</exception>
    public static WebApplication Build(string[] flags, Action<IServiceCollection>? replace = null) =>
        Build(SettingOptions.Parse(flags), replace);

    public static WebApplication Build(ProxySettings settings, Action<IServiceCollection>? replace = null)
    {
        var host = settings.Get<HostSettings>();
        var builder = WebApplication.CreateEmptyBuilder(
            new() { ApplicationName = "portolan", ContentRootPath = AppContext.BaseDirectory }
        );
        builder.Configuration.AddConfiguration(settings.File).AddEnvironmentVariables();
        builder.Logging.AddConfiguration(builder.Configuration.GetSection("Logging"));
        builder
            .WebHost.UseKestrel()
            .UseUrls(host.Addresses)
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Configure(builder.Configuration.GetSection("Kestrel"));
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestLineSize = host.MaxRequestLine;
                kestrel.Limits.Http2.MaxRequestHeaderFieldSize = host.MaxRequestLine;
                kestrel.Limits.MaxRequestBufferSize = Math.Max(host.MaxRequestLine, 1 << 20);
                kestrel.Limits.MaxRequestBodySize = (long)host.MaxRequestMegabytes << 20;
            });
        builder.Services.AddRouting().AddCors();
        ClientCompression.AddTo(builder.Services);
        builder.Services.Configure<HostOptions>(options =>
            options.ShutdownTimeout = TimeSpan.FromSeconds(host.ShutdownDelay + host.ShutdownTimeout)
        );
        AddServices(builder.Services, settings);
        replace?.Invoke(builder.Services);

        var app = builder.Build();
        UseMiddleware(app, settings);
        Array.ForEach(Features, feature => feature.MapRoutes(app));
        return app;
    }

    /// <summary>The services without the server, which is all that a CLI verb needs.</summary>
    public static IServiceCollection AddServices(IServiceCollection services, ProxySettings settings)
    {
        foreach (var (type, instance) in settings.Instances)
        {
            services.AddSingleton(type, instance);
        }

        services.AddLogging().AddMetrics();
        services.AddSingleton(TimeProvider.System);
        services.AddSingleton(_ => new OperationCatalog(type => settings.Instances[type]));
        Array.ForEach(Features, feature => feature.AddServices(services));
        ReplicaServices.AddTo(services);
        UpstreamFeature.ObeyCacheControl(services);
        return services;
    }

    private static void UseMiddleware(WebApplication app, ProxySettings settings)
    {
        var host = settings.Get<HostSettings>();
        if (HostGuard.IsNeeded(host))
        {
            app.UseMiddleware<HostGuard>();
        }

        UseForwardedHeaders(app, host);
        app.UsePathBase(host.PathBase);
        UseCors(app, host);
        app.UseMiddleware<ResponsePolicy>();
        if (host.Compression is Compression.Both or Compression.Clients)
        {
            ClientCompression.UseIn(app);
        }

        if (settings.Get<ObservabilitySettings>().AccessLog)
        {
            app.UseMiddleware<RequestRecorder>();
        }

        app.UseMiddleware<ProblemMiddleware>();
        app.UseRouting();
        app.UseMiddleware<AccessMiddleware>();
        if (ChallengeMiddleware.IsNeeded(settings.Get<SourceSettings>(), settings.Get<CredentialSettings>()))
        {
            app.UseMiddleware<ChallengeMiddleware>();
        }
    }

    private static void UseForwardedHeaders(WebApplication app, HostSettings host)
    {
        // With no known proxy the middleware would believe everyone.
        if (host.TrustedProxies.Count == 0)
        {
            return;
        }

        var options = new ForwardedHeadersOptions
        {
            ForwardedHeaders = ForwardedHeaders.All,
            ForwardLimit = null,
        };
        options.KnownProxies.Clear();
        options.KnownIPNetworks.Clear();
        foreach (var network in host.TrustedNetworks)
        {
            options.KnownIPNetworks.Add(network);
        }

        app.UseForwardedHeaders(options);
    }

    private static void UseCors(WebApplication app, HostSettings host) =>
        app.UseCors(policy =>
            policy
                .WithOrigins([.. host.CorsOrigins.Where(origin => origin != "none")])
                .AllowAnyMethod()
                .AllowAnyHeader()
                .WithExposedHeaders(
                    "Portolan-Complete",
                    "Portolan-Evaluated",
                    "Cache-Status",
                    "ETag",
                    "Location",
                    "Retry-After",
                    "*"
                )
                .SetPreflightMaxAge(TimeSpan.FromHours(1))
        );
}
