using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Maps;

/// <summary>Terms and the unlabelled edges between them, without loops. A region is one, and so is each of its maps.</summary>
internal sealed class NavigationGraph
{
    private const long BytesPerEdge = 40;

    private readonly TermTable _terms;
    private readonly Dictionary<int, int> _positions;

    /// <param name="nodes">They include both ends of every edge.</param>
    public NavigationGraph(TermTable terms, IEnumerable<int> nodes, IEnumerable<(int From, int To)> edges)
    {
        _terms = terms;
        Nodes = terms.Sort(nodes);
        _positions = Nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        Adjacency = new Adjacency(
            Nodes.Count,
            edges
                .Where(edge => edge.From != edge.To)
                .Select(edge => (_positions[edge.From], _positions[edge.To]))
        );
    }

    /// <summary>The terms' ids, in the order of their names.</summary>
    public IReadOnlyList<int> Nodes { get; }

    /// <summary>The edges, between positions in <see cref="Nodes"/>.</summary>
    public Adjacency Adjacency { get; }

    /// <summary>The edges between the terms' ids, in the order of their names.</summary>
    public IEnumerable<(int From, int To)> Edges =>
        Adjacency.Edges().Select(edge => (Nodes[edge.From], Nodes[edge.To]));

    public static NavigationGraph Of(Region region) =>
        new(
            region.Terms,
            region.Seeds.Concat(region.Traversals.Select(traversal => traversal.Link.Node)),
            region.Traversals.Select(traversal => (traversal.Origin, traversal.Link.Node))
        );

    public static NavigationGraph Merge(TermTable terms, IReadOnlyList<NavigationGraph> graphs) =>
        new(terms, graphs.SelectMany(graph => graph.Nodes), graphs.SelectMany(graph => graph.Edges));

    public bool Contains(int node) => _positions.ContainsKey(node);

    public int PositionOf(int node) => _positions[node];

    /// <summary>The good map over the kept nodes. One that is not in this graph stands alone in it.</summary>
    public NavigationGraph MapOver(IReadOnlySet<int> kept, MapSettings settings, Budget budget)
    {
        budget.Stage = "map";
        var edges = GoodMap.Of(Adjacency, [.. Nodes.Select(kept.Contains)], settings.MaxEdges, budget.Token);
        budget.Hold(edges.Count * BytesPerEdge);
        return new NavigationGraph(_terms, kept, edges.Select(edge => (Nodes[edge.From], Nodes[edge.To])));
    }
}
