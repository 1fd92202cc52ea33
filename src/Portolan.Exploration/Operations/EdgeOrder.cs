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
        var (nodeRanks, predicateRanks) = (RanksOf(nodes), RanksOf(predicates));

        // A counting sort by subject. Each subject's place moves from the end of its edges to their start as they are filled in.
        var places = new int[nodes.Length + 1];
        foreach (var edge in edges)
        {
            places[nodeRanks[edge.Subject]]++;
        }

        for (var rank = 1; rank < places.Length; rank++)
        {
            places[rank] += places[rank - 1];
        }

        var keys = new long[edges.Length];
        foreach (var (subject, predicate, target) in edges)
        {
            keys[--places[nodeRanks[subject]]] = ((long)predicateRanks[predicate] << 32) | (uint)nodeRanks[target];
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

    private static Dictionary<int, int> RanksOf(int[] ids)
    {
        var ranks = new Dictionary<int, int>(ids.Length);
        foreach (var id in ids)
        {
            ranks.Add(id, ranks.Count);
        }

        return ranks;
    }
}
