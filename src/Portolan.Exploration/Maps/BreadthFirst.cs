using Portolan.Graphs;

namespace Portolan.Exploration.Maps;

/// <summary>Breadth-first searches of one graph, each costing only what it reaches.</summary>
/// <param name="stops">Nodes that a search arrives at but does not go past.</param>
internal sealed class BreadthFirst(Adjacency graph, bool[]? stops = null)
{
    public const int Unreached = -1;

    private readonly int[] _distances = [.. Enumerable.Repeat(Unreached, graph.NodeCount)];
    private readonly int[] _queue = new int[graph.NodeCount];
    private int _reached;

    /// <summary>The nodes that the source reaches, nearest first, from itself on. They are valid until the next search.</summary>
    public ReadOnlySpan<int> From(int source)
    {
        foreach (var node in _queue.AsSpan(0, _reached))
        {
            _distances[node] = Unreached;
        }

        _queue[0] = source;
        _distances[source] = 0;
        _reached = 1;
        for (var head = 0; head < _reached; head++)
        {
            var node = _queue[head];
            if (node != source && stops?[node] == true)
            {
                continue;
            }

            foreach (var next in graph[node])
            {
                if (_distances[next] == Unreached)
                {
                    _distances[next] = _distances[node] + 1;
                    _queue[_reached++] = next;
                }
            }
        }

        return _queue.AsSpan(0, _reached);
    }

    public int DistanceTo(int node) => _distances[node];
}
