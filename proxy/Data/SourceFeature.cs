using System.Threading.RateLimiting;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Portolan.Graphs;
using Portolan.Proxy.Server.Hosting;
using Portolan.Proxy.Transport;
using Portolan.Sources.Caching;
using Portolan.Sources.Closures;
using Portolan.Sources.Endpoints;
using Portolan.Sources.Files;
using Portolan.Sources.LinkedData;
using Portolan.Sources.Mirrors;

namespace Portolan.Proxy.Data;

/// <summary>Provides the graph that operations explore.</summary>
internal sealed class SourceFeature : IFeature
{
    public void AddServices(IServiceCollection services)
    {
        services.TryAddKeyedSingleton(ServiceKeys.Crawl, (provider, _) => CreateCrawlLimiter(provider));
        services.TryAddKeyedSingleton(ServiceKeys.Neighbours, (provider, _) => OpenStore(provider));
        services.AddSingleton(CreateClient);
        services.AddSingleton(CreateDereferencer);
        services.AddSingleton<EndpointSource>();
        services.AddSingleton<LocalGraph>();
        services.AddHostedService(provider => provider.GetRequiredService<LocalGraph>());
        services.AddSingleton(OpenSource);
    }

    private static RateLimiter CreateCrawlLimiter(IServiceProvider provider)
    {
        var crawl = provider.GetRequiredService<CrawlSettings>();
        var burst = (int)Math.Min(crawl.Connections, crawl.Rate / 10);

        // The queue needs no bound: explorations are admitted in bounded number, and each waits for a few turns at most.
        return UpstreamLimiter.Create(crawl.Rate, crawl.Connections, queue: int.MaxValue, burst);
    }

    private static EndpointClient CreateClient(IServiceProvider provider)
    {
        var limiter = provider.GetRequiredKeyedService<RateLimiter>(ServiceKeys.Crawl);
        return ActivatorUtilities.CreateInstance<EndpointClient>(provider, limiter);
    }

    private static Dereferencer CreateDereferencer(IServiceProvider provider)
    {
        var crawl = provider.GetRequiredService<CrawlSettings>();
        return new Dereferencer(
            provider.GetRequiredService<SourceSettings>().LinkedData,
            host => ReplicaServices.Limiter(provider, host, crawl.Rate, crawl.Connections, int.MaxValue),
            provider.GetRequiredService<LinkedDataSettings>(),
            crawl,
            provider.GetRequiredService<TimeProvider>()
        )
        {
            UserAgent = provider.GetRequiredService<UpstreamSettings>().UserAgent,
        };
    }

    private static IGraphSource OpenSource(IServiceProvider provider)
    {
        if (provider.GetRequiredService<LocalGraph>().Graph is { } graph)
        {
            return new MemorySource(graph);
        }

        var cache = provider.GetRequiredService<CacheSettings>();
        var store = cache.Enabled
            ? provider.GetRequiredKeyedService<ICacheStore>(ServiceKeys.Neighbours)
            : null;
        var isLinkedData = provider.GetRequiredService<SourceSettings>().LinkedData.Count > 0;
        return isLinkedData ? OpenLinkedData(provider, store) : OpenEndpoint(provider, store);
    }

    private static LinkedDataSource OpenLinkedData(IServiceProvider provider, ICacheStore? store) =>
        new(
            provider.GetRequiredService<Dereferencer>(),
            store,
            provider.GetRequiredService<LinkedDataSettings>(),
            provider.GetRequiredService<CacheSettings>(),
            provider.GetRequiredService<CrawlSettings>(),
            provider.GetRequiredService<TimeProvider>()
        );

    /// <summary>From the inside out: the endpoint with its closures, the cache, the mirrors, and blank nodes.</summary>
    private static BlankNodeSource OpenEndpoint(IServiceProvider provider, ICacheStore? store)
    {
        IGraphSource source = ActivatorUtilities.CreateInstance<ClosureSource>(provider);
        if (store is not null)
        {
            source = ActivatorUtilities.CreateInstance<CachedSource>(
                provider,
                source,
                store,
                OriginOf(provider)
            );
        }

        if (provider.GetRequiredService<MirroredPredicates>().Iris.Count > 0)
        {
            source = new MirroredSource(source, provider.GetRequiredService<MirrorSet>());
        }

        return new BlankNodeSource(source);
    }

    /// <summary>What one account may read is not what another may, and the disk outlives a change of account.</summary>
    private static string OriginOf(IServiceProvider provider)
    {
        var account = provider.GetRequiredService<CredentialSettings>().Fingerprint();
        return string.Join(' ', provider.GetRequiredService<SourceSettings>().Upstreams.Append(account));
    }

    private static ICacheStore OpenStore(IServiceProvider provider)
    {
        var settings = provider.GetRequiredService<CacheSettings>();
        var memory = new MemoryCacheStore((long)settings.MemoryMegabytes << 20);
        if (!settings.Enabled || settings.DiskMegabytes == 0)
        {
            return memory;
        }

        var disk = new DiskCacheStore(
            settings,
            provider.GetRequiredService<TimeProvider>(),
            provider.GetRequiredService<ILogger<DiskCacheStore>>()
        );
        return new TieredCacheStore(memory, disk);
    }
}
