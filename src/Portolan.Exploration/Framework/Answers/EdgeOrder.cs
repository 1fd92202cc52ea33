using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>Sorts triples by the ranks of their terms, so that no name is compared again.</summary>
internal static class EdgeOrder
{
    /// <summary>The distinct edges by subject, predicate and object.</summary>
    /// <param name="nodes">Every subject and object, in the order of <see cref="TermTable.Sort"/>.</param>
    public static Triple[] Sort(Triple[] edges, int[] nodes, TermTable terms)
    {
        var predicates = terms.Sort(edges.Select(edge => edge.Predicate));
        var (nodeRank, predicateRank) = (RanksOf(nodes), RanksOf(predicates));

        // A counting sort by subject. Each subject's place moves from the end of its edges to their start as they are filled in.
        var places = new int[nodes.Length + 1];
        foreach (var edge in edges)
        {
            places[nodeRank(edge.Subject)]++;
        }

        for (var rank = 1; rank < places.Length; rank++)
        {
            places[rank] += places[rank - 1];
        }

        var keys = new long[edges.Length];
        foreach (var (subject, predicate, target) in edges)
        {
            keys[--places[nodeRank(subject)]] =
                ((long)predicateRank(predicate) << 32) | (uint)nodeRank(target);
        }

        var sorted = new List<Triple>(edges.Length);
        for (var rank = 0; rank < nodes.Length; rank++)
        {
            var own = keys.AsSpan(places[rank]..places[rank + 1]);
            own.Sort();
            for (var i = 0; i < own.Length; i++)
            {
                if (i == 0 || own[i] != own[i - 1])
                {
                    sorted.Add(new Triple(nodes[rank], predicates[own[i] >> 32], nodes[(int)own[i]]));
                }
            }
        }

        return [.. sorted];
    }

    /// <summary>An array is quicker than a dictionary, but only ids that lie close together are worth one.</summary>
    private static Func<int, int> RanksOf(int[] ids)
    {
        var highest = ids.DefaultIfEmpty().Max();
        if (highest / 8 > ids.Length)
        {
            var sparse = ids.Index().ToDictionary(each => each.Item, each => each.Index);
            return id => sparse[id];
        }

        var ranks = new int[highest + 1];
        for (var rank = 0; rank < ids.Length; rank++)
        {
            ranks[ids[rank]] = rank;
        }

        return id => ranks[id];
    }
}
