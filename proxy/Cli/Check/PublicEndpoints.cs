using Portolan.Proxy.Transport;

namespace Portolan.Proxy.Cli.Check;

/// <summary>The published limits of well-known endpoints. They cannot be probed without breaking them.</summary>
internal static class PublicEndpoints
{
    /// <returns>Null for any other endpoint.</returns>
    public static Finding? LimitsOf(Uri url, UpstreamSettings upstream)
    {
        if (IsUnder(url, "wikidata.org"))
        {
            return OfWikidata(upstream);
        }

        return IsUnder(url, "dbpedia.org") ? OfDbpedia() : null;
    }

    private static bool IsUnder(Uri url, string domain) =>
        url.Host == domain || url.Host.EndsWith($".{domain}", StringComparison.Ordinal);

    private static Finding OfWikidata(UpstreamSettings upstream)
    {
        const string Limits =
            "Wikidata allows a client 5 queries at a time, and 60 seconds of query time a minute.";
        var finding = new Finding(Topic.Limits, Verdict.Ok, Limits)
        {
            Flags = [new("upstream-connections", "5"), new("crawl-connections", "1"), new("crawl-rate", "2")],
        };
        if (upstream.UserAgent is not null)
        {
            return finding;
        }

        return finding with
        {
            Verdict = Verdict.Warning,
            Text = $"{Limits} It also requires a contact address: add --user-agent 'NAME (ADDRESS)'.",
        };
    }

    private static Finding OfDbpedia() =>
        new(Topic.Limits, Verdict.Ok, "DBpedia allows an address 50 connections and 100 requests a second.")
        {
            Flags = [new("upstream-connections", "25"), new("upstream-rate", "50"), new("crawl-rate", "20")],
        };
}
