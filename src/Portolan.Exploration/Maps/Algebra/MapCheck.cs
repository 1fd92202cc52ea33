using Portolan.Graphs;

namespace Portolan.Exploration.Maps.Algebra;

/// <summary>A pair of nodes that shows a property not to hold. For a node that is not in the region, that node twice.</summary>
internal sealed record Witness(int From, int To, string Reason);

/// <param name="Witness">Null if the property holds.</param>
internal sealed record Verdict(string Property, Witness? Witness);

/// <summary>
/// Definitions 3.1 to 3.6, each decided against the good map, which has the region's reachability among the map's nodes.
/// </summary>
internal static class MapCheck
{
    public static Verdict[] Of(
        NavigationGraph map,
        NavigationGraph region,
        MapSettings settings,
        Budget budget
    )
    {
        var good = region.MapOver(map.Nodes.ToHashSet(), settings, budget);
        (int From, int To)[] missing = [.. good.Edges.Except(map.Edges)];
        (int From, int To)[] extra = [.. map.Edges.Except(good.Edges)];
        var strangers = map.Nodes.Where(node => !region.Contains(node)).Select(node => (node, node));
        var notMap = First(strangers, "The node is not in the region.")
            ?? First(
                Unreachable(extra, good, budget),
                "The map has this edge, and the region has no such route."
            );
        var notComplete = First(
            Unreachable(missing, map, budget),
            "The region has a route, and the map has none."
        );
        var notRouteComplete = First(
            missing,
            "The region has a route past no other node of the map, and the map has no such edge."
        );
        var redundant = First(
            extra,
            "The map has this edge, and the region has no route for it past no other node of the map."
        );
        return
        [
            new("map", notMap),
            new("complete", notComplete),
            new("routeComplete", notRouteComplete),
            new("nonRedundant", redundant),
            new("good", notMap ?? notRouteComplete ?? redundant),
        ];
    }

    private static Witness? First(IEnumerable<(int From, int To)> pairs, string reason) =>
        pairs.Select(pair => new Witness(pair.From, pair.To, reason)).FirstOrDefault();

    /// <summary>Those of the pairs between which the graph has no path.</summary>
    private static IEnumerable<(int From, int To)> Unreachable(
        (int From, int To)[] pairs,
        NavigationGraph graph,
        Budget budget
    )
    {
        var search = new BreadthFirst(graph.Adjacency);
        foreach (var source in pairs.GroupBy(pair => pair.From))
        {
            budget.Token.ThrowIfCancellationRequested();
            search.From(graph.PositionOf(source.Key));
            foreach (var pair in source)
            {
                if (search.DistanceTo(graph.PositionOf(pair.To)) == BreadthFirst.Unreached)
                {
                    yield return pair;
                }
            }
        }
    }
}
