using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>An edge as seen from one of its ends.</summary>
/// <param name="Node">The other end.</param>
/// <param name="Pattern">The <see cref="EdgePattern.Number"/> of the pattern that gave the edge, or <see cref="NoPattern"/>.</param>
internal readonly record struct Arc(int Node, int Predicate, Direction Direction, int Pattern)
{
    /// <summary>Marks a triple of the data.</summary>
    public const int NoPattern = 0;

    public Link Link => new(Predicate, Node);

    public static int PatternOf(IStepMove move) => move is PatternMove step ? step.Pattern.Number : NoPattern;

    public Triple From(int origin) => Link.From(origin, Direction);
}

/// <summary>The edges that a search has fetched, indexed by both their ends.</summary>
internal sealed class KnownEdges
{
    public const int Unreached = int.MaxValue;

    private readonly int[] _starts;
    private readonly Arc[] _arcs;

    public KnownEdges(HashSet<Triple> triples, TermTable terms)
        : this(new Dictionary<int, HashSet<Triple>> { [Arc.NoPattern] = triples }, terms) { }

    public KnownEdges(Dictionary<int, HashSet<Triple>> byPattern, TermTable terms)
    {
        _starts = new int[terms.Count + 1];
        foreach (var (subject, _, target) in byPattern.Values.SelectMany(triples => triples))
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
        foreach (var (pattern, triples) in byPattern)
        {
            foreach (var (subject, predicate, target) in triples)
            {
                _arcs[next[subject]++] = new Arc(target, predicate, Direction.Out, pattern);
                _arcs[next[target]++] = new Arc(subject, predicate, Direction.In, pattern);
            }
        }

        for (var node = 0; node < next.Length; node++)
        {
            _arcs.AsSpan(_starts[node].._starts[node + 1]).Sort((left, right) => left.Node - right.Node);
        }
    }

    public int Count => _arcs.Length / 2;

    /// <summary>The node's arcs. Those to one neighbour stand together.</summary>
    public ReadOnlySpan<Arc> Of(int node) => _arcs.AsSpan(_starts[node].._starts[node + 1]);

    /// <summary>Whether a node that has arcs has only one neighbour, so that no path passes through it.</summary>
    public bool IsLeaf(int node) => Of(node)[0].Node == Of(node)[^1].Node;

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
