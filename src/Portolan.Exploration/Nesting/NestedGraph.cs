using Portolan.Graphs;

namespace Portolan.Exploration.Nesting;

/// <param name="Inner">The graph that the edge's node is, or null if the node is primitive.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record NestedEdge(PlainEdge Plain, NestedGraph? Inner);

/// <summary>A resource with its properties, whose values may be nested graphs in turn, itself among them.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class NestedGraph(Term name)
{
    public Term Name { get; } = name;

    public IList<NestedEdge> Edges { get; } = [];

    /// <summary>flat* of Definition 5: the plain graph of this and of each graph within it.</summary>
    public Graphset Flatten()
    {
        var seen = new HashSet<NestedGraph> { this };
        var open = new Stack<NestedGraph>([this]);
        while (open.TryPop(out var graph))
        {
            var inners = graph.Edges.Select(edge => edge.Inner).OfType<NestedGraph>();
            foreach (var inner in inners.Where(seen.Add))
            {
                open.Push(inner);
            }
        }

        return new Graphset(seen.Select(graph => (graph.Name, graph.Edges.Select(edge => edge.Plain))));
    }
}
