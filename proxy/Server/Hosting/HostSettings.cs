using System.Net;
using Portolan.Graphs;

namespace Portolan.Proxy.Server.Hosting;

internal enum Compression
{
    Both,
    Clients,
    Upstream,
    None,
}

/// <summary>How the server listens, and how it stops.</summary>
internal sealed class HostSettings : ISettings
{
    [Setting("urls", "Where to listen. Separate several addresses with semicolons.")]
    public string Urls { get; set; } = "http://127.0.0.1:8080";

    [Setting("path-base", "A path prefix under which every route is served too, such as /graph.")]
    public string? PathBase
    {
        get;
        set => field = value?.TrimEnd('/');
    }

    [Setting(
        "trusted-proxy",
        "The address or CIDR range of a proxy whose X-Forwarded-For, -Proto, -Host and -Prefix are believed."
    )]
    public IReadOnlyList<string> TrustedProxies { get; set; } = [];

    [Setting(
        "cors-origin",
        "An origin whose pages may call the proxy: * for any, none for no other than its own."
    )]
    public IReadOnlyList<string> CorsOrigins { get; set; } = ["*"];

    [Setting(
        "allowed-host",
        "A host name to serve, or * for any. Without it, a proxy on loopback serves only localhost, and another serves any."
    )]
    public IReadOnlyList<string> AllowedHosts { get; set; } = [];

    [Setting("compression", "The sides on which replies are compressed, where the other end can.")]
    public Compression Compression { get; set; } = Compression.Both;

    [Setting("max-request-line", "The most bytes in a request's URL. A longer one gets 414.", Minimum = 1024)]
    public int MaxRequestLine { get; set; } = 1 << 20;

    [Setting(
        "max-request-body",
        "The most megabytes in a request's body, uploads included. A larger one gets 413."
    )]
    public int MaxRequestMegabytes { get; set; } = 32;

    [Setting(
        "shutdown-delay",
        "Seconds after SIGTERM in which /readyz fails while new requests are still served.",
        Minimum = 0
    )]
    public double ShutdownDelay { get; set; }

    [Setting("shutdown-timeout", "Seconds that requests in flight then have to finish.", Minimum = 0)]
    public double ShutdownTimeout { get; set; } = 25;

    public string[] Addresses =>
        Urls.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    public bool AllowsAnyOrigin => CorsOrigins.Contains("*");

    public IEnumerable<IPNetwork> TrustedNetworks =>
        TrustedProxies.Select(proxy => ReadNetwork(proxy)!.Value);

    public IEnumerable<string> Validate()
    {
        foreach (var address in Addresses.DefaultIfEmpty("").Where(address => !CanListenOn(address)))
        {
            yield return $"--urls: {TermSyntax.Quote(address)} is not an address such as http://127.0.0.1:8080.";
        }

        if (PathBase is [not '/', ..] || PathBase?.IndexOfAny(['?', '#']) >= 0)
        {
            yield return "--path-base is a path that starts with a slash, such as /graph.";
        }

        foreach (var host in AllowedHosts.Where(host => !IsHostOrAny(host)))
        {
            yield return $"--allowed-host: {TermSyntax.Quote(host)} is not * or a host name such as sparql.example.org.";
        }

        foreach (var proxy in TrustedProxies.Where(proxy => ReadNetwork(proxy) is null))
        {
            yield return $"--trusted-proxy: {TermSyntax.Quote(proxy)} is not an IP address or a CIDR range.";
        }

        foreach (var origin in CorsOrigins.Except(["*", "none"]).Where(origin => !IsOrigin(origin)))
        {
            yield return $"--cors-origin: {TermSyntax.Quote(origin)} is not *, none, or an origin such as https://example.org.";
        }
    }

    /// <summary>A CIDR range, or one address as the range of itself.</summary>
    private static IPNetwork? ReadNetwork(string text)
    {
        if (IPNetwork.TryParse(text, out var range))
        {
            return range;
        }

        return IPAddress.TryParse(text, out var address)
            ? new IPNetwork(address, 8 * address.GetAddressBytes().Length)
            : null;
    }

    private static bool IsHostOrAny(string text) =>
        text == "*" || Uri.CheckHostName(text) != UriHostNameType.Unknown;

    private static bool IsOrigin(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url.GetLeftPart(UriPartial.Authority) == text;

    private static bool CanListenOn(string address)
    {
        try
        {
            // Kestrel takes a port that it cannot read for part of a host name, and then listens on every interface.
            var parsed = BindingAddress.Parse(address);
            var hasHost =
                parsed.IsUnixPipe
                || parsed.Host is "*" or "+"
                || Uri.CheckHostName(parsed.Host) != UriHostNameType.Unknown;
            return hasHost && parsed is { Scheme: "http" or "https", PathBase: "", Port: >= 0 and <= 65535 };
        }
        catch (FormatException)
        {
            return false;
        }
    }
}
