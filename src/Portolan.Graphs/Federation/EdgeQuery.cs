namespace Portolan.Graphs.Federation;

/// <summary>
/// A question for the edges that a pattern makes at a frontier. Each source answers it by itself and in its own dialect, with rows
/// whose first two columns are a node of the frontier and the node that it leads to.
/// </summary>
/// <param name="Targets">If given, a source may leave out the edges that arrive elsewhere.</param>
/// <param name="AskAsync">Puts the question to one plain source.</param>
/// <param name="EdgeOf">The edge that a row stands for in an answer, if any.</param>
internal sealed record EdgeQuery(
    int[] Frontier,
    IReadOnlySet<int>? Targets,
    Func<GraphView, EdgeQuery, Task<List<int[]>>> AskAsync,
    Func<int[], Triple?> EdgeOf
)
{
    /// <summary>The distinct rows, from any kind of source.</summary>
    public Task<List<int[]>> RunAsync(GraphView graph) =>
        graph.Source is ICompositeSource composite
            ? composite.FindEdgesAsync(graph.Visit, this)
            : AskAsync(graph, this);
}
