using Portolan.Graphs;

namespace Portolan.Sources.Catalog;

internal enum CatalogMode
{
    Auto,
    Full,
    Off,
}

internal sealed class CatalogSettings : ISettings
{
    [Setting(
        "catalog",
        "Whether to keep statistics and an index of labels. auto starts at first need and samples a large store; "
            + "full reads everything, from start-up."
    )]
    public CatalogMode Mode { get; set; } = CatalogMode.Auto;

    [Setting(
        "catalog-requests",
        "The most requests that one build sends under --catalog auto.",
        Minimum = 40
    )]
    public int Requests { get; set; } = 170;

    [Setting(
        "catalog-triples",
        "Under --catalog auto, a store with more triples is sampled and not counted."
    )]
    public int Triples { get; set; } = 5_000_000;

    [Setting("catalog-labels", "The most labels that a build reads from an endpoint under --catalog auto.")]
    public int Labels { get; set; } = 500_000;

    [Setting(
        "catalog-timeout",
        "Seconds that one query of a build may take under --catalog full. Under auto, --crawl-timeout applies.",
        Minimum = 0.01
    )]
    public double Timeout { get; set; } = 900;

    [Setting(
        "catalog-rows",
        "The most rows of labels and types that a build asks for in one request.",
        Minimum = 100
    )]
    public int Rows { get; set; } = 100_000;

    [Setting(
        "catalog-bare-triples",
        "In an endpoint of up to this many triples, nodes with neither label nor type are indexed too, by their local names.",
        Minimum = 0
    )]
    public int BareTriples { get; set; } = 1_000_000;

    [Setting(
        "catalog-links",
        "The most counts of a class, a predicate and another class that a catalogue keeps."
    )]
    public int Links { get; set; } = 200_000;

    [Setting(
        "catalog-check",
        "Seconds for which a catalogue is trusted before the store is checked for changes. Without it, --cache-ttl, or 300 if that is 0.",
        Minimum = 0.01
    )]
    public double? Check { get; set; }

    [Setting(
        "catalog-stale-triples",
        "A store with at least this many triples is answered from a stale catalogue until the new one is ready.",
        Minimum = 0
    )]
    public int StaleTriples { get; set; } = 2_000_000;

    [Setting(
        "catalog-max-age",
        "Seconds after which the catalogue of an endpoint is stale, whatever the checks find."
    )]
    public double MaxAge { get; set; } = 86_400;

    [Setting(
        "catalog-yield",
        "Seconds that a build pauses for each second in which it ran alongside users' requests.",
        Minimum = 0
    )]
    public double Yield { get; set; } = 4;

    [Setting(
        "catalog-count",
        "The most catalogues kept, one for each identity and dataset. The least recently used goes."
    )]
    public int Count { get; set; } = 16;

    [Setting(
        "catalog-share",
        "The largest catalogue that replicas pass to each other through Redis, in megabytes.",
        Minimum = 0
    )]
    public int ShareMegabytes { get; set; } = 256;
}
