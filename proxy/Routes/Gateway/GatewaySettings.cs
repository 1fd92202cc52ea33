using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>How plain SPARQL passes through.</summary>
internal sealed class GatewaySettings : ISettings
{
    // Each has a meaning of its own to the proxy, or to the connection.
    private static readonly string[] OwnHeaders =
    [
        "Accept",
        "Accept-Encoding",
        "Authorization",
        "Connection",
        "Expect",
        "Host",
        "Portolan-Evaluate",
        "Range",
        "Transfer-Encoding",
        "Upgrade",
    ];

    [Setting(
        "forward",
        "Another path of the endpoint's server to pass, with all below it, such as /sparql-graph-crud."
    )]
    public IReadOnlyList<string> ForwardedPaths { get; set; } = [];

    [Setting(
        "forward-header",
        "A request header to pass to the endpoint with a query. It becomes part of the cache key."
    )]
    public IReadOnlyList<string> ForwardedHeaders { get; set; } = [];

    [Setting(
        "forward-parameter",
        "A parameter to pass to the endpoint with every query, beside those that the engines document. Routes take it too."
    )]
    public IReadOnlyList<string> ForwardedParameters { get; set; } = [];

    [Setting("upstream-update", "The URL that takes updates, if it is not the first --upstream.")]
    public string? UpdateUrl { get; set; }

    [Setting(
        "upstream-timeout",
        "Seconds that the endpoint may stay silent on a forwarded request.",
        Minimum = 0.01
    )]
    public double Timeout { get; set; } = 300;

    [Setting(
        "read-only-procedure",
        "A Virtuoso procedure that does not write, such as sql:my_rank, so that any query may call it."
    )]
    public IReadOnlyList<string> ReadOnlyProcedures { get; set; } = [];

    [Setting(
        "response-cache",
        "Megabytes of memory for cached answers to plain queries. 0 turns that cache off.",
        Minimum = 0
    )]
    public int CacheMegabytes { get; set; } = 64;

    [Setting(
        "response-cache-entry",
        "The most megabytes in one cached answer. Larger ones only stream through.",
        Minimum = 0.001
    )]
    public double EntryMegabytes { get; set; } = 4;

    [Setting(
        "response-hold",
        "Seconds that a reply is held back, so that a break in it can be told in a header.",
        Minimum = 0
    )]
    public double Hold { get; set; } = 0.5;

    [Setting("response-hold-size", "The most megabytes of a reply that are held back.", Minimum = 0)]
    public double HoldMegabytes { get; set; } = 1;

    [Setting(
        "obey-cache-control",
        "Cache no longer than the endpoint's Cache-Control and Expires allow. Fuseki marks every result no-store."
    )]
    public bool ObeyCacheControl { get; set; }

    public int EntryBytes => Bytes(EntryMegabytes);

    public int HoldBytes => Bytes(HoldMegabytes);

    /// <summary>The request's headers that <c>--forward-header</c> names.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> ForwardedHeadersOf(HttpRequest request)
    {
        if (ForwardedHeaders.Count == 0)
        {
            return [];
        }

        return
        [
            .. ForwardedHeaders
                .Where(request.Headers.ContainsKey)
                .Select(name => KeyValuePair.Create(name, request.Headers[name].ToString())),
        ];
    }

    public IEnumerable<string> Validate()
    {
        foreach (var path in ForwardedPaths.Where(path => !IsForwardable(path)))
        {
            yield return $"--forward: {TermSyntax.Quote(path)} is not a path such as /sparql-graph-crud.";
        }

        foreach (var name in ForwardedHeaders.Where(name => !IsRequestHeader(name)))
        {
            yield return $"--forward-header: {TermSyntax.Quote(name)} is not a request header that can be passed on.";
        }

        foreach (var name in ForwardedParameters.Where(name => !EngineParameters.GoesWithEveryQuery(name)))
        {
            yield return $"--forward-parameter: {TermSyntax.Quote(name)} has a meaning of its own, and needs no listing.";
        }

        if (UpdateUrl is not null && !IsHttpUrl(UpdateUrl))
        {
            yield return "--upstream-update is not an http or https URL without credentials.";
        }
    }

    private static bool IsForwardable(string path) =>
        path.StartsWith('/') && PathForwarder.IsPlain(path) && !path.AsSpan().ContainsAny("{}?#*");

    private static bool IsRequestHeader(string name)
    {
        using var probe = new HttpRequestMessage();
        return !OwnHeaders.Contains(name, StringComparer.OrdinalIgnoreCase)
            && probe.Headers.TryAddWithoutValidation(name, "");
    }

    private static bool IsHttpUrl(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url)
        && url is { Scheme: "http" or "https", UserInfo: "" };

    private static int Bytes(double megabytes) => (int)(Math.Min(megabytes, 512) * (1 << 20));
}
