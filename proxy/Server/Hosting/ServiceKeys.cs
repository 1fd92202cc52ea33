namespace Portolan.Proxy.Server.Hosting;

/// <summary>The keys of the services that replicas can share: each has a local default, which Redis replaces.</summary>
internal static class ServiceKeys
{
    /// <summary>The <c>ICacheStore</c> of neighbours and of generated queries' rows.</summary>
    public const string Neighbours = "neighbours";

    /// <summary>The <c>ICacheStore</c> of answers to plain queries.</summary>
    public const string Responses = "responses";

    /// <summary>The <c>RateLimiter</c> whose lease a generated query holds while it runs.</summary>
    public const string Crawl = "crawl";

    /// <summary>The <c>RateLimiter</c> whose lease every upstream request holds while it runs.</summary>
    public const string Upstream = "upstream";
}
