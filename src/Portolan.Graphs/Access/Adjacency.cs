namespace Portolan.Graphs;

/// <summary>An unlabelled directed graph on the nodes 0 to n - 1, in compressed sparse rows, with no parallel edges.</summary>
public sealed class Adjacency
{
    private readonly int[] _starts;
    private readonly int[] _targets;

    /// <param name="edges">Read twice.</param>
    public Adjacency(int nodeCount, IEnumerable<(int From, int To)> edges)
    {
        _starts = new int[nodeCount + 1];
        foreach (var (from, _) in edges)
        {
            _starts[from + 1]++;
        }

        for (var node = 0; node < nodeCount; node++)
        {
            _starts[node + 1] += _starts[node];
        }

        _targets = new int[_starts[nodeCount]];
        var next = _starts[..nodeCount];
        foreach (var (from, to) in edges)
        {
            _targets[next[from]++] = to;
        }

        DropParallelEdges();
    }

    public int NodeCount => _starts.Length - 1;

    public int EdgeCount => _starts[^1];

    /// <summary>The node's successors, in ascending order.</summary>
    public ReadOnlySpan<int> this[int node] =>
        _targets.AsSpan(_starts[node], _starts[node + 1] - _starts[node]);

    public IEnumerable<(int From, int To)> Edges()
    {
        for (var node = 0; node < NodeCount; node++)
        {
            for (var edge = _starts[node]; edge < _starts[node + 1]; edge++)
            {
                yield return (node, _targets[edge]);
            }
        }
    }

    public Adjacency Reversed() => new(NodeCount, Edges().Select(edge => (edge.To, edge.From)));

    private void DropParallelEdges()
    {
        var kept = 0;
        for (var node = 0; node < NodeCount; node++)
        {
            var row = _targets.AsSpan(_starts[node], _starts[node + 1] - _starts[node]);
            row.Sort();
            _starts[node] = kept;
            foreach (var target in row)
            {
                if (kept == _starts[node] || _targets[kept - 1] != target)
                {
                    _targets[kept++] = target;
                }
            }
        }

        _starts[^1] = kept;
    }
}
