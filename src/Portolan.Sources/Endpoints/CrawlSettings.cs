using Portolan.Graphs;

namespace Portolan.Sources.Endpoints;

/// <summary>How Portolan asks an endpoint the queries that it generates itself.</summary>
public sealed class CrawlSettings : ISettings
{
    [Setting("dialect", "The endpoint's engine. Without it, the engine is detected.")]
    public Engine? Dialect { get; set; }

    [Setting("crawl-rate", "Generated queries a second, over all requests. 0 is no limit.", Minimum = 0)]
    public double Rate { get; set; } = 50;

    [Setting("crawl-connections", "Generated queries in flight, over all requests.")]
    public int Connections { get; set; } = 4;

    [Setting(
        "crawl-timeout",
        "Seconds that one generated query may take before its bucket is split.",
        Minimum = 0.01
    )]
    public double Timeout { get; set; } = 30;

    /// <summary>What an error calls <see cref="Timeout"/>.</summary>
    internal string TimeoutFlag { get; init; } = "--crawl-timeout";

    [Setting(
        "crawl-retries",
        "Further tries of a generated query after throttling, a server error or a broken reply.",
        Minimum = 0
    )]
    public int Retries { get; set; } = 5;

    [Setting(
        "crawl-url-length",
        "The most characters in the URL of a bucket, on an endpoint that takes queries only by GET.",
        Minimum = 500
    )]
    public int UrlLength { get; set; } = 7500;

    [Setting("bucket-nodes", "The most nodes in one generated query.")]
    public int BucketNodes { get; set; } = 2000;

    [Setting(
        "bucket-length",
        "The most characters that the nodes of one generated query may take.",
        Minimum = 100
    )]
    public int BucketLength { get; set; } = 200_000;

    [Setting(
        "bucket-rows",
        "The most rows asked for in one generated query. A lower cap of the endpoint's is learned.",
        Minimum = 2
    )]
    public int BucketRows { get; set; } = 50_000;

    [Setting(
        "look-ahead",
        "How many further steps are fetched along with a small frontier's own. 0 is none, and 5 the most.",
        Minimum = 0
    )]
    public int LookAhead { get; set; } = 3;

    [Setting(
        "look-ahead-timeout",
        "Seconds after which a look ahead gives way to plain steps, for a minute.",
        Minimum = 0.01
    )]
    public double LookAheadTimeout { get; set; } = 3;

    [Setting("max-reply", "The most megabytes read in the reply to one generated query.")]
    public int MaxReplyMegabytes { get; set; } = 256;

    public IEnumerable<string> Validate()
    {
        if (Dialect is Engine.Local or Engine.LinkedData)
        {
            yield return "--dialect names an endpoint's engine. For files use --data, and for Linked Data --linked-data.";
        }

        if (LookAhead > Endpoints.LookAhead.Furthest)
        {
            yield return $"--look-ahead is at most {Endpoints.LookAhead.Furthest}.";
        }
    }
}
