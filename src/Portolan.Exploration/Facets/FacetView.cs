using Portolan.Exploration.Facets.Extents;

namespace Portolan.Exploration.Facets;

/// <summary>What a client asks to see of a query.</summary>
internal sealed record ViewRequest(ComplexClass Query)
{
    /// <summary>The property that <c>in</c> stands for.</summary>
    public ComplexProperty? Within { get; init; }

    /// <summary>The index terms to open. <see cref="ValueText"/> and the offset of <see cref="ValuePage"/> apply to the last.</summary>
    public IReadOnlyList<ComplexClass> Expanded { get; init; } = [];

    public Paging InstancePage { get; init; }

    public Paging ValuePage { get; init; }

    public string? ValueText { get; init; }
}

/// <summary>A local view (section 4): a query, a page of its extent, and its index.</summary>
internal sealed record FacetView(ComplexClass Query)
{
    public long Count { get; init; }

    public InstancePage Page { get; init; } = InstancePage.Empty;

    public IReadOnlyList<IndexTerm> Index { get; init; } = [];

    /// <summary>Whether the counts are those of a sample, or estimated from one.</summary>
    public bool IsSampled { get; init; }

    /// <summary>When the catalogue was built, if the counts are its.</summary>
    public DateTimeOffset? AsOf { get; init; }

    public string? Note { get; init; }

    public IEnumerable<IndexTerm> AllIndexTerms => Index.SelectMany(term => term.SelfAndDescendants());
}
