namespace Portolan.Exploration.Search;

/// <param name="Wanted">With so many nodes found by label, none is looked for by its local name.</param>
/// <param name="Most">The most labels to keep. The best fitting and shortest are taken.</param>
internal sealed record SearchRequest(SearchText Text, int Wanted, int Most)
{
    /// <summary>The IRI of the class whose direct instances alone are found.</summary>
    public string? Class { get; init; }

    /// <summary>
    /// Whether the text is meant as the whole name of one node. Then an index's word is not taken for it that there is none,
    /// and a node goes by its local name even if it has a label.
    /// </summary>
    public bool IsName { get; init; }
}
