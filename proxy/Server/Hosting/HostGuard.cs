using System.Net;
using Portolan.Graphs;

namespace Portolan.Proxy.Server.Hosting;

/// <summary>
/// Refuses a request for a host name that is not the proxy's. A page can point its own name at a loopback or private address
/// (DNS rebinding), and the browser then takes the proxy for the page's own origin.
/// </summary>
internal sealed class HostGuard(RequestDelegate next, HostSettings settings)
{
    private static readonly string[] ProxyHeaders =
    [
        "X-Forwarded-For",
        "X-Forwarded-Proto",
        "X-Real-IP",
        "Forwarded",
        "Via",
    ];

    private readonly string[] _names = [.. settings.AllowedHosts, .. NamesIn(settings)];
    private readonly IPNetwork[] _proxies = [.. settings.TrustedNetworks];

    /// <summary>On another interface the proxy cannot know its names, unless the operator lists them.</summary>
    public static bool IsNeeded(HostSettings settings)
    {
        if (settings.AllowedHosts.Count > 0)
        {
            return !settings.AllowedHosts.Contains("*");
        }

        return settings.Addresses.All(address =>
            Uri.TryCreate(address, UriKind.Absolute, out var url) && url.IsLoopback
        );
    }

    public Task InvokeAsync(HttpContext context)
    {
        var host = context.Request.Host.Host;
        if (IsOwn(host) || (settings.AllowedHosts.Count == 0 && IsByReverseProxy(context)))
        {
            return next(context);
        }

        var refusal = new PortolanException(
            Fault.Forbidden,
            $"This proxy does not serve the host {TermSyntax.Quote(host)}. Name it with --allowed-host."
        );
        return Problem.Of(refusal).WriteAsync(context.Response);
    }

    private static IEnumerable<string> NamesIn(HostSettings settings)
    {
        foreach (var text in settings.Addresses.Concat(settings.CorsOrigins))
        {
            if (Uri.TryCreate(text, UriKind.Absolute, out var url))
            {
                yield return url.Host;
            }
        }
    }

    // No DNS server has a say in an address, or in localhost.
    private static bool IsAddressOrLocal(string host) =>
        host.Length == 0
        || IPAddress.TryParse(host, out _)
        || host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || host.EndsWith(".localhost", StringComparison.OrdinalIgnoreCase);

    private bool IsOwn(string host) =>
        IsAddressOrLocal(host) || _names.Contains(host, StringComparer.OrdinalIgnoreCase);

    /// <summary>A page can add forwarding headers, but its <c>Host</c> always has the port that the browser connected to.</summary>
    private bool IsByReverseProxy(HttpContext context)
    {
        var request = context.Request;
        var port = request.Host.Port ?? (request.IsHttps ? 443 : 80);
        if (port == context.Connection.LocalPort)
        {
            return false;
        }

        var peer = context.Connection.RemoteIpAddress;
        if (peer is null || _proxies.Any(network => network.Contains(peer)))
        {
            return true;
        }

        return settings.AllowsAnyOrigin && request.Headers.Keys.Any(IsAddedByProxies);
    }

    private static bool IsAddedByProxies(string header) =>
        ProxyHeaders.Contains(header, StringComparer.OrdinalIgnoreCase);
}
