namespace Portolan.Exploration.Facets;

/// <summary>Classes or properties, by IRI, and which subsumes which. It may have cycles.</summary>
internal sealed class Taxonomy(IReadOnlyList<(string Narrow, string Broad)> pairs)
{
    private readonly ILookup<string, string> _narrower = pairs.ToLookup(
        pair => pair.Broad,
        pair => pair.Narrow
    );

    /// <summary>For each, those that are stated to subsume it.</summary>
    public ILookup<string, string> Broader { get; } = pairs.ToLookup(pair => pair.Narrow, pair => pair.Broad);

    /// <summary>Itself and all that it subsumes.</summary>
    public string[] Below(string iri) => Closure(iri, _narrower);

    /// <summary>Itself and all that subsume it.</summary>
    public string[] Above(string iri) => Closure(iri, Broader);

    /// <summary>For each of the IRIs and each that subsumes one, those of the IRIs that are at or below it.</summary>
    public Dictionary<string, string[]> GroupUnderBroader(IEnumerable<string> iris)
    {
        var groups =
            from narrow in iris.Order(StringComparer.Ordinal)
            from broad in Above(narrow)
            group narrow by broad;
        return groups.ToDictionary(below => below.Key, below => below.ToArray());
    }

    /// <summary>Those of the IRIs that are not strictly above another, sorted.</summary>
    public List<string> Narrowest(IReadOnlyCollection<string> iris) =>
        [.. iris.Where(iri => !iris.Any(other => IsStrictlyAbove(iri, other))).Order(StringComparer.Ordinal)];

    private static string[] Closure(string iri, ILookup<string, string> neighbours)
    {
        var reached = new SortedSet<string>(StringComparer.Ordinal) { iri };
        var pending = new Stack<string>([iri]);
        while (pending.TryPop(out var current))
        {
            foreach (var next in neighbours[current].Where(reached.Add))
            {
                pending.Push(next);
            }
        }

        return [.. reached];
    }

    private bool IsStrictlyAbove(string broad, string narrow) =>
        Above(narrow).Contains(broad) && !Above(broad).Contains(narrow);
}
