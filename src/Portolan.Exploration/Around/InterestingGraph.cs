using Portolan.Exploration.Words;
using Portolan.Graphs;

namespace Portolan.Exploration.Around;

internal static class InterestingGraph
{
    /// <summary>
    /// Hangs each node from its most interesting neighbour that is nearer the seed, and takes away the least interesting
    /// leaf until only so many matches are left, and no leaf is without one. What is left is still a tree.
    /// </summary>
    public static HashSet<int> Prune(Neighbourhood search, NodeWords words, TermTable terms, int limit)
    {
        var distances = search.Distances;
        var order = terms.Sort(distances.Keys).Index().ToDictionary(node => node.Item, node => node.Index);
        var parents = search
            .Triples.Where(edge => distances.ContainsKey(edge.Subject) && distances.ContainsKey(edge.Target))
            .SelectMany(edge =>
                new[]
                {
                    (Child: edge.Subject, Parent: edge.Target),
                    (Child: edge.Target, Parent: edge.Subject),
                }
            )
            .Where(pair => distances[pair.Parent] < distances[pair.Child])
            .GroupBy(pair => pair.Child, pair => pair.Parent)
            .ToDictionary(choices => choices.Key, choices => choices.MaxBy(Worth));
        var children = parents.Values.CountBy(parent => parent).ToDictionary();
        var leaves = new PriorityQueue<int, (int, int, int)>(
            parents.Keys.Except(children.Keys).Select(leaf => (leaf, Worth(leaf)))
        );

        var kept = distances.Keys.ToHashSet();
        var matches = parents.Keys.Count(node => words[node].Length > 0);
        while (leaves.TryDequeue(out var leaf, out _))
        {
            if (words[leaf].Length > 0)
            {
                if (matches <= limit)
                {
                    break;
                }

                matches--;
            }

            kept.Remove(leaf);
            var parent = parents[leaf];
            children[parent]--;
            if (children[parent] == 0 && parents.ContainsKey(parent))
            {
                leaves.Enqueue(parent, Worth(parent));
            }
        }

        return kept;

        (int, int, int) Worth(int node) => (words[node].Length, -distances[node], -order[node]);
    }
}
