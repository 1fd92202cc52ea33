using System.Threading.RateLimiting;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Portolan.Graphs;
using Portolan.Proxy.Hosting;
using Portolan.Proxy.Upstreams;
using Portolan.Sources.Caching;
using Portolan.Sources.Closures;
using Portolan.Sources.Endpoints;
using Portolan.Sources.Files;
using Portolan.Sources.LinkedData;
using Portolan.Sources.Mirrors;

namespace Portolan.Proxy.Sources;

/// <summary>Provides the graph that operations explore.</summary>
internal sealed class SourceFeature : IFeature
{
    public void AddServices(IServiceCollection services)
    {
        // The queue needs no bound of its own: explorations are admitted in bounded number, and each waits for a few turns at
        // most.
        var crawl = services.Settings<CrawlSettings>();
        services.TryAddKeyedSingleton(ServiceKeys.Crawl, (_, _) =>
            UpstreamLimiter.Create(
                crawl.Rate,
                crawl.Connections,
                int.MaxValue,
                (int)Math.Min(crawl.Connections, crawl.Rate / 10)
            )
        );
        services.TryAddKeyedSingleton(ServiceKeys.Neighbours, (provider, _) => OpenStore(provider));
        services.AddSingleton(provider =>
            ActivatorUtilities.CreateInstance<EndpointClient>(
                provider,
                provider.GetRequiredKeyedService<RateLimiter>(ServiceKeys.Crawl)
            )
        );
        services
            .AddSingleton<LocalGraph>()
            .AddHostedService(provider => provider.GetRequiredService<LocalGraph>());
        services.AddSingleton(provider =>
            ActivatorUtilities.CreateInstance<Dereferencer>(
                provider,
                provider.GetRequiredService<SourceSettings>().LinkedData,
                (string host) =>
                    ReplicaServices.Limiter(provider, host, crawl.Rate, crawl.Connections, int.MaxValue)
            )
        );
        services.AddSingleton<EndpointSource>().AddSingleton(OpenSource);
    }

    private static IGraphSource OpenSource(IServiceProvider provider)
    {
        var settings = provider.GetRequiredService<SourceSettings>();
        if (provider.GetRequiredService<LocalGraph>().Graph is { } graph)
        {
            return new MemorySource(graph);
        }

        var (cache, clock) = (
            provider.GetRequiredService<CacheSettings>(),
            provider.GetRequiredService<TimeProvider>()
        );
        var store = cache.Enabled
            ? provider.GetRequiredKeyedService<ICacheStore>(ServiceKeys.Neighbours)
            : null;
        if (settings.LinkedData.Count > 0)
        {
            var (limits, crawl) = (
                provider.GetRequiredService<LinkedDataSettings>(),
                provider.GetRequiredService<CrawlSettings>()
            );
            return new LinkedDataSource(
                provider.GetRequiredService<Dereferencer>(),
                store,
                limits,
                cache,
                crawl,
                clock
            );
        }

        // What one account may read is not what another may, and the disk outlives a change of account.
        var origin = string.Join(
            ' ',
            [.. settings.Upstreams, provider.GetRequiredService<CredentialSettings>().Fingerprint()]
        );
        IGraphSource source = ActivatorUtilities.CreateInstance<ClosureSource>(provider);
        if (store is not null)
        {
            source = new CachedSource(source, store, origin, cache, clock);
        }

        if (provider.GetRequiredService<MirroredPredicates>().Iris.Count > 0)
        {
            source = new MirroredSource(source, provider.GetRequiredService<MirrorSet>());
        }

        return new BlankNodeSource(source);
    }

    private static ICacheStore OpenStore(IServiceProvider provider)
    {
        var settings = provider.GetRequiredService<CacheSettings>();
        var memory = new MemoryCacheStore((long)settings.MemoryMegabytes << 20);
        return settings is { Enabled: true, DiskMegabytes: > 0 }
            ? new TieredCacheStore(
                memory,
                new DiskCacheStore(
                    settings,
                    provider.GetRequiredService<TimeProvider>(),
                    provider.GetRequiredService<ILogger<DiskCacheStore>>()
                )
            )
            : memory;
    }
}
