namespace Portolan.Proxy.Gateway;

/// <summary>What a request's <c>Cache-Control</c> asks of the cache (RFC 9111, 5.2.1).</summary>
internal readonly record struct CacheWishes(bool NoStore, TimeSpan? MaxAge)
{
    public static CacheWishes Of(HttpRequest request) =>
        request.Headers.CacheControl.Count > 0 && request.GetTypedHeaders().CacheControl is { } control
            ? new(control.NoStore, control.NoCache ? TimeSpan.Zero : control.MaxAge)
            : new(false, request.Headers.Pragma == "no-cache" ? TimeSpan.Zero : null);

    public bool Accepts(TimeSpan age) => MaxAge is null || age < MaxAge;
}
