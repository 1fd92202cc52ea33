using System.Threading.RateLimiting;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Routes.Trails;
using Portolan.Proxy.Server.Access;
using Portolan.Proxy.Transport;
using Portolan.Sources.Caching;
using Portolan.Sources.Endpoints;
using Portolan.Sources.Redis;

namespace Portolan.Proxy.Server.Hosting;

/// <summary>With <c>--redis</c>, puts what replicas share in place of each local service.</summary>
internal static class ReplicaServices
{
    public static void AddTo(IServiceCollection services)
    {
        services.AddSingleton(provider => new Pacer(
            provider.GetRequiredService<TimeProvider>(),
            provider.GetService<RedisLink>()
        ));
        if (services.Settings<RedisSettings>().Address is null)
        {
            return;
        }

        var cache = services.Settings<CacheSettings>();
        var crawl = services.Settings<CrawlSettings>();
        var upstream = services.Settings<UpstreamSettings>();
        var updatable = services.Settings<AccessSettings>().AllowUpdates;
        services.AddSingleton<RedisLink>().AddSingleton<ITrailStore, RedisTrailStore>();

        // The disk has no place here: it would answer after a restart with what another replica's update has changed.
        ShareStore(ServiceKeys.Neighbours, cache.MemoryMegabytes);
        ShareStore(ServiceKeys.Responses, services.Settings<GatewaySettings>().CacheMegabytes);
        ShareBudget(ServiceKeys.Crawl, crawl.Rate, crawl.Connections, int.MaxValue);
        ShareBudget(ServiceKeys.Upstream, upstream.Rate, upstream.Connections, upstream.Queue);

        void ShareStore(string key, long megabytes) =>
            services.AddKeyedSingleton<ICacheStore>(key, (provider, _) =>
                new RedisCacheStore(
                    new MemoryCacheStore(megabytes << 20),
                    provider.GetRequiredService<RedisLink>(),
                    key,
                    TimeSpan.FromSeconds(cache.Ttl),
                    updatable
                )
            );

        void ShareBudget(string key, double rate, int connections, int queue) =>
            services.AddKeyedSingleton(key, (provider, _) =>
                Limiter(provider, key, rate, connections, queue)
            );
    }

    /// <summary>A budget that is shared if there is a Redis.</summary>
    public static RateLimiter Limiter(
        IServiceProvider provider,
        string name,
        double rate,
        int connections,
        int queue
    ) =>
        provider.GetService<RedisLink>() is { } link
            ? new RedisRateLimiter(
                UpstreamLimiter.Create(0, connections, queue),
                link,
                name,
                rate,
                connections,
                provider.GetRequiredService<TimeProvider>()
            )
            : UpstreamLimiter.Create(rate, connections, queue);
}
