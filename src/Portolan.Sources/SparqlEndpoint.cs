using System.Threading.RateLimiting;
using Portolan.Graphs;
using Portolan.Sources.Caching;
using Portolan.Sources.Endpoints;

namespace Portolan.Sources;

/// <summary>A SPARQL endpoint, ready to be explored: with buckets, a rate limit, retries and a cache in memory.</summary>
public sealed class SparqlEndpoint : IDisposable
{
    private readonly RateLimiter _limiter;

    /// <param name="http">Sends the requests, so its headers carry the credentials and the User-Agent. It stays the caller's.</param>
    public SparqlEndpoint(
        Uri url,
        HttpMessageInvoker http,
        CrawlSettings? crawl = null,
        CacheSettings? cache = null
    )
    {
        crawl ??= new CrawlSettings();
        cache ??= new CacheSettings();
        var clock = TimeProvider.System;
        _limiter = UpstreamLimiter.Create(crawl.Rate, crawl.Connections, queue: int.MaxValue);
        IGraphSource source = new EndpointSource(
            new EndpointClient(new Upstream(url, http), _limiter, crawl, clock),
            crawl,
            clock
        );
        if (cache.Enabled)
        {
            source = new CachedSource(
                source,
                new MemoryCacheStore((long)cache.MemoryMegabytes << 20),
                url.AbsoluteUri,
                cache,
                clock
            );
        }

        Source = new BlankNodeSource(source);
    }

    public IGraphSource Source { get; }

    public void Dispose() => _limiter.Dispose();
}
