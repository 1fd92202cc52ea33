using System.Threading.RateLimiting;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Portolan.Proxy.Data;
using Portolan.Proxy.Data.Named;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Server.Hosting;
using Portolan.Sources.Caching;
using Portolan.Sources.Endpoints;
using Portolan.Sources.Redis;

namespace Portolan.Proxy.Transport;

/// <summary>Builds the one pipeline to the endpoint: replicas, then the budget, then credentials and the network.</summary>
internal sealed class UpstreamFeature : IFeature
{
    // A name that can never resolve. Requests to it are answered in this process.
    private static readonly Uri LocalUrl = new("http://portolan.invalid/sparql");

    public void AddServices(IServiceCollection services)
    {
        var budget = services.Settings<UpstreamSettings>();
        services.TryAddKeyedSingleton(ServiceKeys.Upstream, (_, _) =>
            UpstreamLimiter.Create(budget.Rate, budget.Connections, budget.Queue)
        );

        services.AddSingleton<Pauses>().AddSingleton<PauseGate>().AddSingleton<StatedLifetime>();

        // The pipeline is a service of its own so that it is disposed with the others.
        services.AddKeyedSingleton(ServiceKeys.Upstream, (provider, _) =>
            new HttpMessageInvoker(CreatePipeline(provider))
        );
        services.AddSingleton(provider => new Upstream(
            UrlsOf(provider).FirstOrDefault(LocalUrl),
            provider.GetRequiredKeyedService<HttpMessageInvoker>(ServiceKeys.Upstream)
        ));
    }

    /// <summary>With <c>--obey-cache-control</c>, wraps whichever store of neighbours has been chosen.</summary>
    public static void ObeyCacheControl(IServiceCollection services)
    {
        if (!services.Settings<GatewaySettings>().ObeyCacheControl)
        {
            return;
        }

        var chosen = services.Last(service =>
            service.ServiceType == typeof(ICacheStore) && service.ServiceKey is ServiceKeys.Neighbours
        );
        services.AddKeyedSingleton<ICacheStore>(ServiceKeys.Neighbours, (provider, key) =>
        {
            var store = (ICacheStore)chosen.KeyedImplementationFactory!(provider, key);
            var stated = provider.GetRequiredService<StatedLifetime>();
            return new ExpiringCacheStore(
                store,
                () => stated.Shortest,
                provider.GetRequiredService<TimeProvider>()
            );
        });
    }

    private static Uri[] UrlsOf(IServiceProvider provider) =>
        [.. provider.GetRequiredService<SourceSettings>().Upstreams.Select(url => new Uri(url))];

    private static HttpMessageHandler CreatePipeline(IServiceProvider provider)
    {
        var urls = UrlsOf(provider);
        var limiter = provider.GetRequiredKeyedService<RateLimiter>(ServiceKeys.Upstream);
        var sender = urls.Length == 0 ? new NoEndpoint() : CreateSender(provider, urls);
        var budgeted = ActivatorUtilities.CreateInstance<BudgetHandler>(provider, limiter, sender);
        if (urls.Length <= 1)
        {
            return budgeted;
        }

        return ActivatorUtilities.CreateInstance<ReplicaHandler>(provider, urls, budgeted);
    }

    private static HttpMessageHandler CreateSender(IServiceProvider provider, Uri[] urls)
    {
        var gateway = provider.GetRequiredService<GatewaySettings>();
        var compresses =
            provider.GetRequiredService<HostSettings>().Compression
            is Compression.Both
                or Compression.Upstream;
        HttpMessageHandler sender = new NetworkHandler(
            provider.GetRequiredService<UpstreamSettings>(),
            provider.GetRequiredService<CredentialSettings>(),
            compresses
        );
        if (provider.GetRequiredService<NamedSourceSettings>().Loaded.Count > 0)
        {
            var name = provider.GetRequiredService<SourceSettings>().Name;
            sender = ActivatorUtilities.CreateInstance<MeteringHandler>(provider, name, sender);
        }

        var updateUrlHasParameters = gateway.UpdateUrl?.Contains('?', StringComparison.Ordinal) == true;
        if (urls[0].Query.Length > 0 || updateUrlHasParameters)
        {
            sender = new FormParameterHandler(sender);
        }

        if (gateway.ObeyCacheControl)
        {
            sender = new StatedLifetime.Handler(provider.GetRequiredService<StatedLifetime>(), sender);
        }

        return sender;
    }
}
