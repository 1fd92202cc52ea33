using Portolan.Graphs;

namespace Portolan.Exploration.Facets;

public sealed class FacetSettings : ISettings
{
    [Setting("facet-vocab", "The namespace of bare names in /facets, where a request gives no vocab.")]
    public string? Vocabulary { get; set; }

    [Setting(
        "facet-part",
        "The property from a whole to its parts, for \"in\", where a request gives no part. ^p is the inverse of p."
    )]
    public string? Part { get; set; }

    [Setting(
        "facet-sample",
        "The instances that are counted when the endpoint cannot count them all, and partial=true."
    )]
    public int Sample { get; set; } = 1000;

    [Setting("max-facet-branches", "The most branches in a /facets query, once each or is multiplied out.")]
    public int MaxBranches { get; set; } = 256;

    [Setting(
        "facet-large-extent",
        "Past this many instances, /facets accepts estimates from the catalogue, and lists its instances unsorted."
    )]
    public int LargeExtent { get; set; } = 100_000;

    [Setting(
        "facet-exact-joins",
        "The most rows over which /facets compares literals itself, on an endpoint that takes 1 for 1.0 or stores a string in two ways."
    )]
    public int ExactJoins { get; set; } = 2000;

    internal bool IsLarge(long instances) => instances > LargeExtent;
}
