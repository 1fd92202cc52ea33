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
}
