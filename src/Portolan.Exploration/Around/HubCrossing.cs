using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Around;

/// <summary>Walks back from some nodes to the closed nodes of a neighbourhood, and opens no hub on either side.</summary>
internal sealed class HubCrossing(GraphView graph, Neighbourhood search, int hubLinks)
{
    /// <summary>Whether a hub was left closed on the way back too, so that a connection may have been missed.</summary>
    public bool HasSkipped { get; private set; }

    /// <summary>The most edges from a closed node to a node within the radius.</summary>
    public int Reach => search.Radius - search.Closed.Keys.Min(side => search.Distances[side.Node]);

    /// <summary>The triples of the walks of so many edges from these nodes to a closed one, with others met on the way.</summary>
    public async Task<List<Triple>> WalkBackAsync(int[] starts, int edges)
    {
        var triples = new List<Triple>();
        var reached = starts.ToHashSet();
        var frontier = starts;
        for (var walked = 1; walked < edges; walked++)
        {
            var found = await Task.WhenAll(
                ExpandAsync(frontier, Direction.Out),
                ExpandAsync(frontier, Direction.In)
            );
            List<Triple> ring = [.. found.SelectMany(side => side)];
            triples.AddRange(ring);
            frontier = [.. ring.SelectMany(edge => new[] { edge.Subject, edge.Target }).Where(reached.Add)];
        }

        var crossings = await Task.WhenAll(
            BetweenAsync(frontier, ClosedWithin(edges, Direction.In)),
            BetweenAsync(ClosedWithin(edges, Direction.Out), frontier)
        );
        return [.. triples, .. crossings.SelectMany(side => side)];
    }

    private static List<Triple> TriplesOf(int[] nodes, Link[][] links, Direction direction) =>
        [.. nodes.Zip(links).SelectMany(own => own.Second, (own, link) => link.From(own.First, direction))];

    private int[] ClosedWithin(int edges, Direction direction) =>
        [
            .. search
                .Closed.Keys.Where(side => side.Direction == direction)
                .Select(side => side.Node)
                .Where(node => search.Distances[node] + edges <= search.Radius),
        ];

    private async Task<(int[] Light, int[] Hubs)> SplitAsync(int[] nodes, Direction direction)
    {
        var estimates = await LinkEstimates.OfEachAsync(graph, nodes, graph.Wildcard(direction));
        var byWeight = nodes.Zip(estimates).ToLookup(node => node.Second > hubLinks, node => node.First);
        return ([.. byWeight[false]], [.. byWeight[true]]);
    }

    private async Task<List<Triple>> ExpandAsync(int[] nodes, Direction direction)
    {
        var (light, hubs) = await SplitAsync(nodes, direction);
        if (hubs.Length > 0)
        {
            HasSkipped = true;
        }

        return TriplesOf(light, await graph.ExpandAsync(light, graph.Wildcard(direction)), direction);
    }

    /// <summary>The triples from one set to the other. They are asked of the smaller set, but for those of its hubs.</summary>
    private async Task<List<Triple>> BetweenAsync(int[] subjects, int[] objects)
    {
        if (subjects.Length == 0 || objects.Length == 0)
        {
            return [];
        }

        var startsAtSubjects = subjects.Length <= objects.Length;
        var (few, many) = startsAtSubjects ? (subjects, objects) : (objects, subjects);
        var (forth, back) = startsAtSubjects ? (Direction.Out, Direction.In) : (Direction.In, Direction.Out);
        var (light, hubs) = await SplitAsync(few, forth);
        var triples = TriplesOf(
            light,
            await graph.JoinAsync(light, graph.Wildcard(forth), many.ToHashSet()),
            forth
        );
        if (hubs.Length > 0)
        {
            triples.AddRange(
                TriplesOf(many, await graph.JoinAsync(many, graph.Wildcard(back), hubs.ToHashSet()), back)
            );
        }

        return triples;
    }
}
