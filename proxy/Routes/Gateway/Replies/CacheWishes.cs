using System.Net.Http.Headers;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>What a request's <c>Cache-Control</c> asks of the cache (RFC 9111, 5.2.1).</summary>
/// <param name="MaxAge">Zero for <c>no-cache</c>.</param>
internal readonly record struct CacheWishes(bool NoStore, TimeSpan? MaxAge)
{
    public static CacheWishes Of(HttpRequest request)
    {
        if (request.Headers.CacheControl.Count > 0 && request.GetTypedHeaders().CacheControl is { } control)
        {
            return new(control.NoStore, control.NoCache ? TimeSpan.Zero : control.MaxAge);
        }

        return request.Headers.Pragma == "no-cache" ? new(NoStore: false, TimeSpan.Zero) : default;
    }

    public bool Accepts(TimeSpan age) => MaxAge is null || age < MaxAge;

    /// <summary>The same wishes for the caches beyond this one, or null if there are none.</summary>
    public CacheControlHeaderValue? ToHeader()
    {
        if (this == default)
        {
            return null;
        }

        var isNoCache = MaxAge == TimeSpan.Zero;
        return new()
        {
            NoStore = NoStore,
            NoCache = isNoCache,
            MaxAge = isNoCache ? null : MaxAge,
        };
    }
}
