using Portolan.Exploration.Regions;
using Portolan.Graphs;
using Portolan.Graphs.Federation;

namespace Portolan.Exploration.Maps;

/// <summary>The sources of a map's edges: those that have a triple on any route that the edge stands for.</summary>
/// <remarks>
/// For one source, each node of the region gets two copies: before a route has used a triple of that source, and after. The
/// good map from the kept nodes' first copies to their second has exactly the edges with such a route.
/// </remarks>
internal sealed class RouteSources : ISourceTracer
{
    private readonly Dictionary<(int From, int To), List<string>> _sources = [];

    /// <param name="region">Null for a map that the algebra made, whose routes are not at hand.</param>
    public RouteSources(Region? region, NavigationGraph map, ISourceTracer triples, Budget budget)
    {
        if (region is null)
        {
            return;
        }

        var navigation = NavigationGraph.Of(region);
        var hops = region
            .Traversals.Where(traversal => traversal.Origin != traversal.Link.Node)
            .Select(traversal => new Hop(
                navigation.PositionOf(traversal.Origin),
                navigation.PositionOf(traversal.Link.Node),
                triples.SourcesOf(traversal.Triple)
            ))
            .ToList();
        bool[] kept = [.. navigation.Nodes.SelectMany(node => Enumerable.Repeat(map.Contains(node), 2))];
        foreach (var source in hops.SelectMany(hop => hop.Sources).Distinct().Order(StringComparer.Ordinal))
        {
            var copies = new Adjacency(kept.Length, hops.SelectMany(hop => Copy(hop, source, kept)));
            foreach (var (from, to) in GoodMap.Of(copies, kept, int.MaxValue, budget.Token))
            {
                var edge = (navigation.Nodes[from / 2], navigation.Nodes[to / 2]);
                _sources.TryAdd(edge, []);
                _sources[edge].Add(source);
            }
        }
    }

    public IReadOnlyList<string> SourcesOf(Triple triple) =>
        _sources.GetValueOrDefault((triple.Subject, triple.Target), []);

    private static int Before(int position) => 2 * position;

    private static int After(int position) => (2 * position) + 1;

    /// <summary>A route leaves a kept node only by its first copy, and reaches one only by its second.</summary>
    private static IEnumerable<(int From, int To)> Copy(Hop hop, string source, bool[] kept)
    {
        if (hop.Sources.Contains(source))
        {
            yield return (Before(hop.From), After(hop.To));
        }
        else if (!kept[Before(hop.To)])
        {
            yield return (Before(hop.From), Before(hop.To));
        }

        if (!kept[After(hop.From)])
        {
            yield return (After(hop.From), After(hop.To));
        }
    }

    /// <summary>A traversal, between positions in the region.</summary>
    private readonly record struct Hop(int From, int To, IReadOnlyList<string> Sources);
}
