using System.Threading.RateLimiting;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Portolan.Graphs;
using Portolan.Proxy.Hosting;
using Portolan.Proxy.Upstreams;
using Portolan.Sources.Caching;
using Portolan.Sources.Endpoints;

namespace Portolan.Proxy.Sources;

/// <summary>Provides the graph that operations explore.</summary>
internal sealed class SourceFeature : IFeature
{
    public void AddServices(IServiceCollection services)
    {
        // The queue needs no bound of its own: explorations are admitted in bounded number, and each waits for a few turns at most.
        var crawl = services.Settings<CrawlSettings>();
        services.TryAddKeyedSingleton(ServiceKeys.Crawl, (_, _) =>
            UpstreamLimiter.Create(crawl.Rate, crawl.Connections, int.MaxValue, (int)Math.Min(crawl.Connections, crawl.Rate / 10)));
        services.TryAddKeyedSingleton(ServiceKeys.Neighbours, (provider, _) => OpenStore(provider));
        services.AddSingleton(provider =>
            ActivatorUtilities.CreateInstance<EndpointClient>(provider, provider.GetRequiredKeyedService<RateLimiter>(ServiceKeys.Crawl)));
        services.AddSingleton(OpenSource);
    }

    private static IGraphSource OpenSource(IServiceProvider provider)
    {
        var settings = provider.GetRequiredService<SourceSettings>();
        var endpoint = ActivatorUtilities.CreateInstance<EndpointSource>(provider);
        return new BlankNodeSource(Cached(provider, endpoint, string.Join(' ', settings.Upstreams)));
    }

    private static IGraphSource Cached(IServiceProvider provider, IGraphSource source, string origin) =>
        provider.GetRequiredService<CacheSettings>().Enabled
            ? ActivatorUtilities.CreateInstance<CachedSource>(provider, source, provider.GetRequiredKeyedService<ICacheStore>(ServiceKeys.Neighbours), origin)
            : source;

    private static ICacheStore OpenStore(IServiceProvider provider)
    {
        var settings = provider.GetRequiredService<CacheSettings>();
        var memory = new MemoryCacheStore((long)settings.MemoryMegabytes << 20);
        return settings is { Enabled: true, DiskMegabytes: > 0 }
            ? new TieredCacheStore(memory, new DiskCacheStore(
                settings, provider.GetRequiredService<TimeProvider>(), provider.GetRequiredService<ILogger<DiskCacheStore>>()))
            : memory;
    }
}
