namespace Portolan.Exploration.Facets;

/// <summary>Arranges index terms in trees, by a relation that may have cycles and give a term several parents.</summary>
internal static class IndexForest
{
    // JSON parsers limit nesting. A term that would lie deeper starts a tree of its own.
    private const int MaxDepth = 20;

    /// <summary>Hangs each term beneath the first of its broader ones, breadth first. Siblings keep their order.</summary>
    /// <returns>The roots.</returns>
    public static List<IndexTerm> Arrange<TKey>(
        List<(TKey Key, IndexTerm Term)> terms,
        Func<TKey, IEnumerable<TKey>> broaderOf
    )
        where TKey : notnull
    {
        var termOf = terms.ToDictionary();
        var keys = terms.ConvertAll(term => term.Key);
        var links = (
            from child in keys
            from parent in broaderOf(child).Distinct()
            where termOf.ContainsKey(parent) && !parent.Equals(child)
            select (Parent: parent, Child: child)
        ).ToList();
        var childrenOf = links.ToLookup(link => link.Parent, link => link.Child);
        var haveParents = links.Select(link => link.Child).ToHashSet();

        // A term with a parent becomes a root only if no other tree has reached it.
        var roots = new List<IndexTerm>();
        var placed = new HashSet<TKey>();
        foreach (var root in keys.OrderBy(haveParents.Contains).Where(placed.Add))
        {
            roots.Add(termOf[root]);
            var pending = new Queue<(TKey Key, int Depth)>([(root, 1)]);
            while (pending.TryDequeue(out var parent) && parent.Depth < MaxDepth)
            {
                foreach (var child in childrenOf[parent.Key].Where(placed.Add))
                {
                    termOf[parent.Key].Children.Add(termOf[child]);
                    pending.Enqueue((child, parent.Depth + 1));
                }
            }
        }

        return roots;
    }
}
