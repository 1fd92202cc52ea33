using Portolan.Graphs;

namespace Portolan.Exploration.Nesting;

/// <summary>Gives each graph of a view the one place in the JSON where it is written out: the nearest to a root.</summary>
internal sealed class NestedLayout
{
    // JSON parsers limit nesting, commonly to 64, and each level here takes three.
    private const int MaxDepth = 18;

    private readonly NestedView _view;
    private readonly HashSet<Term> _placed = [];
    private readonly HashSet<(Term Outer, PlainEdge Edge)> _nestingEdges = [];

    public NestedLayout(NestedView view)
    {
        _view = view;
        var core = GraphsetCore.Of(view.Graphset, view.Roots);
        var candidates = core.Members.Concat(view.Names).OrderByDescending(view.Roots.Contains);
        foreach (var root in candidates.Where(_placed.Add))
        {
            Roots.Add(root);
            PlaceBeneath(root);
        }
    }

    /// <summary>The graphs that are written at the top level.</summary>
    public List<Term> Roots { get; } = [];

    /// <summary>Whether the graph of the edge's node is written out at this edge, and only referred to at any other.</summary>
    public bool NestsAt(Term outer, PlainEdge edge) => _nestingEdges.Contains((outer, edge));

    private void PlaceBeneath(Term root)
    {
        var pending = new Queue<(Term Name, int Depth)>([(root, 1)]);
        while (pending.TryDequeue(out var outer) && outer.Depth < MaxDepth)
        {
            foreach (var edge in _view.EdgesOf(outer.Name))
            {
                if (_view.Graphset.Graphs.ContainsKey(edge.Node) && _placed.Add(edge.Node))
                {
                    _nestingEdges.Add((outer.Name, edge));
                    pending.Enqueue((edge.Node, outer.Depth + 1));
                }
            }
        }
    }
}
