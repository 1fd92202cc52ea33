namespace Portolan.Proxy.Server.Access;

/// <summary>Who sent a request, and what they may do.</summary>
/// <param name="Identity">A digest of the client's credentials, or empty for none. It keeps caches and trails apart.</param>
/// <param name="MayUpdate">Whether updates from this client are let through.</param>
/// <param name="UpstreamCredentials">The client's <c>Authorization</c> header, if it is meant for the endpoint.</param>
internal sealed record Caller(string Identity, bool MayUpdate, string? UpstreamCredentials)
{
    /// <summary>
    /// Whose share of the proxy the request uses: that of credentials which Portolan checked, else of an address.
    /// </summary>
    public string Account { get; init; } = "";

    /// <summary>Whether a browser sent the request for a page whose origin is not allowed. Such a caller may not update.</summary>
    public bool IsFromForeignPage { get; init; }

    public static Caller Of(HttpContext context) =>
        context.Features.Get<Caller>() ?? new Caller("", false, null);
}
