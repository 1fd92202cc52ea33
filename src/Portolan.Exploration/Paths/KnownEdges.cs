using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>A triple as seen from one of its ends.</summary>
/// <param name="Node">The other end.</param>
internal readonly record struct Arc(int Node, int Predicate, Direction Direction)
{
    public Link Link => new(Predicate, Node);

    public Triple From(int origin) => Link.From(origin, Direction);
}

/// <summary>The triples that a search has fetched, from either end. No path uses a loop, so loops are left out.</summary>
internal sealed class KnownEdges
{
    public const int Unreached = int.MaxValue;

    private readonly int[] _starts;
    private readonly Arc[] _arcs;

    public KnownEdges(IReadOnlySet<Triple> triples, TermTable terms)
    {
        var edges = triples.Where(triple => triple.Subject != triple.Target);
        _starts = new int[terms.Count + 1];
        foreach (var (subject, _, target) in edges)
        {
            _starts[subject + 1]++;
            _starts[target + 1]++;
        }

        for (var node = 1; node < _starts.Length; node++)
        {
            _starts[node] += _starts[node - 1];
        }

        _arcs = new Arc[_starts[^1]];
        var next = _starts[..^1];
        foreach (var (subject, predicate, target) in edges)
        {
            _arcs[next[subject]++] = new Arc(target, predicate, Direction.Out);
            _arcs[next[target]++] = new Arc(subject, predicate, Direction.In);
        }

        for (var node = 0; node < next.Length; node++)
        {
            _arcs.AsSpan(_starts[node].._starts[node + 1]).Sort((left, right) => left.Node - right.Node);
        }
    }

    /// <summary>The node's arcs. Those to one neighbour stand together.</summary>
    public ReadOnlySpan<Arc> Of(int node) => _arcs.AsSpan(_starts[node].._starts[node + 1]);

    /// <summary>The parallel triples that make one step.</summary>
    public ReadOnlySpan<Arc> Between(int from, int to)
    {
        var arcs = Of(from);
        return arcs[FirstFrom(arcs, to)..FirstFrom(arcs, to + 1)];
    }

    /// <summary>By term id, the fewest edges in either direction from one of the origins, or <see cref="Unreached"/>.</summary>
    public int[] DistancesFrom(IEnumerable<int> origins)
    {
        var distances = new int[_starts.Length - 1];
        Array.Fill(distances, Unreached);
        var queue = new Queue<int>(origins);
        foreach (var origin in queue)
        {
            distances[origin] = 0;
        }

        while (queue.TryDequeue(out var node))
        {
            foreach (var arc in Of(node))
            {
                if (distances[arc.Node] == Unreached)
                {
                    distances[arc.Node] = distances[node] + 1;
                    queue.Enqueue(arc.Node);
                }
            }
        }

        return distances;
    }

    /// <summary>The position of the first arc to this node or a later one.</summary>
    private static int FirstFrom(ReadOnlySpan<Arc> arcs, int node)
    {
        var low = 0;
        var high = arcs.Length;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            if (arcs[middle].Node < node)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
