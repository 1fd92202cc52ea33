using Portolan.Exploration.Labels;
using Portolan.Graphs.Catalog;

namespace Portolan.Exploration.Search;

internal sealed record LabelMatch(NodeLabel Label, LabelFit Fit)
{
    public int Typos { get; init; }

    /// <summary>Set if the match is the catalogue's, and so may be of a node that has gone since.</summary>
    public LabelHit? Indexed { get; init; }
}

/// <summary>What found the labels of a search.</summary>
internal enum SearchIndex
{
    None,
    Catalog,

    /// <summary>The engine's own text index.</summary>
    Endpoint,
}

internal sealed record FoundLabels(IReadOnlyList<LabelMatch> Matches, LabelScheme Scheme)
{
    public SearchIndex Index { get; init; }

    /// <summary>When the catalogue was built, if it gave some of the matches.</summary>
    public DateTimeOffset? AsOf { get; init; }

    /// <summary>Whether only the catalogue's sample of the labels could be searched.</summary>
    public bool Sampled { get; init; }

    /// <summary>Whether the store was too large to look for typos in.</summary>
    public bool SkippedTypos { get; init; }
}
