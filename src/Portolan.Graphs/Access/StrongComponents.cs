namespace Portolan.Graphs;

/// <summary>The strongly connected components of a graph, by Tarjan's algorithm without recursion.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StrongComponents
{
    private const int Open = -1;

    private readonly int[] _component;

    public StrongComponents(Adjacency graph)
    {
        _component = new int[graph.NodeCount];
        Array.Fill(_component, Open);
        var order = new int[graph.NodeCount];
        var lowest = new int[graph.NodeCount];
        var nextEdge = new int[graph.NodeCount];
        var path = new Stack<int>();
        var open = new Stack<int>();
        var visited = 0;

        for (var root = 0; root < graph.NodeCount; root++)
        {
            if (order[root] == 0)
            {
                Enter(root);
            }

            while (path.TryPeek(out var node))
            {
                var successors = graph[node];
                if (nextEdge[node] == successors.Length)
                {
                    Leave(node);
                    continue;
                }

                var next = successors[nextEdge[node]++];
                if (order[next] == 0)
                {
                    Enter(next);
                }
                else if (_component[next] == Open)
                {
                    lowest[node] = Math.Min(lowest[node], order[next]);
                }
            }
        }

        void Enter(int node)
        {
            visited++;
            order[node] = visited;
            lowest[node] = visited;
            path.Push(node);
            open.Push(node);
        }

        void Leave(int node)
        {
            path.Pop();
            if (path.TryPeek(out var parent))
            {
                lowest[parent] = Math.Min(lowest[parent], lowest[node]);
            }

            if (lowest[node] == order[node])
            {
                while (_component[node] == Open)
                {
                    _component[open.Pop()] = Count;
                }

                Count++;
            }
        }
    }

    public int Count { get; private set; }

    /// <summary>The node's component. An edge between two components leads from the higher number to the lower.</summary>
    public int this[int node] => _component[node];
}
