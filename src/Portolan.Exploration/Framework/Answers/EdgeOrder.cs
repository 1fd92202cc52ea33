using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>Sorts triples by the ranks of their terms, so that no name is compared again.</summary>
internal static class EdgeOrder
{
    private const long NoKey = -1;

    /// <summary>The distinct edges by subject, predicate and object.</summary>
    /// <param name="nodes">Every subject and object, in the order of <see cref="TermTable.Sort"/>.</param>
    public static Triple[] Sort(Triple[] edges, int[] nodes, TermTable terms)
    {
        var predicates = terms.Sort(edges.Select(edge => edge.Predicate));
        var (keys, starts) = GroupBySubject(edges, nodes, predicates);
        var sorted = new List<Triple>(edges.Length);
        for (var subject = 0; subject < nodes.Length; subject++)
        {
            var own = keys.AsSpan(starts[subject]..starts[subject + 1]);
            own.Sort();
            var previous = NoKey;
            foreach (var key in own)
            {
                if (key != previous)
                {
                    sorted.Add(
                        new Triple(nodes[subject], predicates[PredicateIn(key)], nodes[TargetIn(key)])
                    );
                }

                previous = key;
            }
        }

        return [.. sorted];
    }

    /// <summary>A counting sort by the subjects' ranks.</summary>
    /// <returns>A key for each edge, and for each subject where its keys start.</returns>
    private static (long[] Keys, int[] Starts) GroupBySubject(Triple[] edges, int[] nodes, int[] predicates)
    {
        var nodeRank = RanksOf(nodes);
        var predicateRank = RanksOf(predicates);
        var places = new int[nodes.Length + 1];
        foreach (var edge in edges)
        {
            places[nodeRank(edge.Subject)]++;
        }

        for (var rank = 1; rank < places.Length; rank++)
        {
            places[rank] += places[rank - 1];
        }

        // Each subject's place moves from the end of its keys to their start as they are filled in.
        var keys = new long[edges.Length];
        foreach (var (subject, predicate, target) in edges)
        {
            var rank = nodeRank(subject);
            places[rank]--;
            keys[places[rank]] = KeyOf(predicateRank(predicate), nodeRank(target));
        }

        return (keys, places);
    }

    /// <summary>Two ranks in one number, which sorts by the predicate and then the object.</summary>
    private static long KeyOf(int predicate, int target) => ((long)predicate << 32) | (uint)target;

    private static int PredicateIn(long key) => (int)(key >> 32);

    private static int TargetIn(long key) => (int)key;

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
