using System.Numerics;
using System.Runtime.Intrinsics;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Maps;

/// <summary>The good map of a graph (Definition 3.6): x to y where a path leads from x to y past no other kept node.</summary>
/// <remarks>
/// A search from each kept node (Algorithm 1) is hard to beat while the searches stay apart, so that is how it starts. Once
/// they prove to share an interior, the rest are done together, as bits that flow through its condensation (Algorithm 2).
/// </remarks>
public sealed class GoodMap
{
    // The sources that flow together. Memory is one such mask for each component, however many sources there are.
    private const int Block = 512;
    private const int BitsPerWord = 64;

    // What it costs to condense the graph, and to pass a block through it, in searches of the whole graph.
    private const int CondenseCost = 8;
    private const int BlockCost = 2;

    private readonly Adjacency _graph;
    private readonly bool[] _kept;
    private readonly int _maxEdges;
    private readonly CancellationToken _cancellation;
    private readonly List<(int From, int To)> _edges = [];

    private GoodMap(Adjacency graph, bool[] kept, int maxEdges, CancellationToken cancellation)
    {
        _graph = graph;
        _kept = kept;
        _maxEdges = maxEdges;
        _cancellation = cancellation;
    }

    /// <returns>The map's edges, in no order and without loops.</returns>
    /// <exception cref="PortolanException">There are more than <paramref name="maxEdges"/>.</exception>
    public static List<(int From, int To)> Of(
        Adjacency graph,
        bool[] kept,
        int maxEdges,
        CancellationToken cancellation
    )
    {
        var map = new GoodMap(graph, kept, maxEdges, cancellation);
        var sources = PositionsOfKept(kept);
        var done = map.SearchWhileCheap(sources);
        if (done < sources.Length)
        {
            map.Flow(sources[done..]);
        }

        return map._edges;
    }

    private static int[] PositionsOfKept(ReadOnlySpan<bool> kept)
    {
        var positions = new int[kept.Count(true)];
        var start = 0;
        for (var i = 0; i < positions.Length; i++)
        {
            positions[i] = start + kept[start..].IndexOf(true);
            start = positions[i] + 1;
        }

        return positions;
    }

    /// <returns>How many of the sources were searched.</returns>
    private int SearchWhileCheap(int[] sources)
    {
        var reachedBy = new int[_graph.NodeCount];
        var queue = GC.AllocateUninitializedArray<int>(_graph.NodeCount);
        double work = 0;
        double wholeGraph = _graph.NodeCount + _graph.EdgeCount;
        for (var done = 0; done < sources.Length; done++)
        {
            var left = sources.Length - done;
            var costOfFlow = wholeGraph * (CondenseCost + (BlockCost * left / Block));
            var searchesOverlap = work > wholeGraph;
            if (searchesOverlap && work / done * left > costOfFlow)
            {
                return done;
            }

            _cancellation.ThrowIfCancellationRequested();
            work += Search(sources[done], reachedBy, queue);
        }

        return sources.Length;
    }

    /// <returns>The nodes and edges that it looked at.</returns>
    private long Search(int source, int[] reachedBy, int[] queue)
    {
        var graph = _graph;
        var kept = _kept;
        var mark = source + 1;
        var work = 0L;
        reachedBy[source] = mark;
        queue[0] = source;
        for (int head = 0, tail = 1; head < tail; head++)
        {
            var successors = graph[queue[head]];
            work += 1 + successors.Length;
            foreach (var next in successors)
            {
                if (reachedBy[next] == mark)
                {
                    continue;
                }

                reachedBy[next] = mark;
                if (kept[next])
                {
                    Add(source, next);
                }
                else
                {
                    queue[tail++] = next;
                }
            }
        }

        return work;
    }

    private void Flow(int[] sources)
    {
        // Without their outgoing edges the kept nodes stop the flow, and each is a component of its own.
        var interior = new Adjacency(_graph.NodeCount, _graph.Edges().Where(edge => !_kept[edge.From]));
        var components = new StrongComponents(interior);
        var condensed = new Adjacency(
            components.Count,
            interior
                .Edges()
                .Select(edge => (From: components[edge.From], To: components[edge.To]))
                .Where(edge => edge.From != edge.To)
        );
        var member = new int[components.Count];
        for (var node = 0; node < _graph.NodeCount; node++)
        {
            member[components[node]] = node;
        }

        var masks = new Vector512<ulong>[components.Count];
        foreach (var block in sources.Chunk(Block))
        {
            _cancellation.ThrowIfCancellationRequested();
            for (var bit = 0; bit < block.Length; bit++)
            {
                var mask = Vector512<ulong>.Zero.WithElement(bit / BitsPerWord, 1UL << (bit % BitsPerWord));
                foreach (var next in _graph[block[bit]])
                {
                    masks[components[next]] |= mask;
                }
            }

            Drain(masks, condensed, member, block);
        }
    }

    /// <summary>Passes each component's mask on to its successors, in topological order, and leaves the masks empty.</summary>
    private void Drain(Vector512<ulong>[] masks, Adjacency condensed, int[] member, int[] block)
    {
        for (var component = masks.Length - 1; component >= 0; component--)
        {
            var mask = masks[component];
            if (mask == Vector512<ulong>.Zero)
            {
                continue;
            }

            masks[component] = Vector512<ulong>.Zero;
            foreach (var next in condensed[component])
            {
                masks[next] |= mask;
            }

            if (_kept[member[component]])
            {
                AddEdgesTo(member[component], mask, block);
            }
        }
    }

    /// <summary>Adds an edge from each source of the block whose bit is set.</summary>
    private void AddEdgesTo(int target, Vector512<ulong> mask, int[] block)
    {
        for (var word = 0; word < Vector512<ulong>.Count; word++)
        {
            for (var bits = mask[word]; bits != 0; bits &= bits - 1)
            {
                var lowestBit = (word * BitsPerWord) + BitOperations.TrailingZeroCount(bits);
                Add(block[lowestBit], target);
            }
        }
    }

    private void Add(int from, int to)
    {
        if (from == to)
        {
            return;
        }

        if (_edges.Count == _maxEdges)
        {
            throw new PortolanException(
                Fault.TooLarge,
                $"The map has more than {_maxEdges} edges (the limit max-map-edges). Keep fewer nodes: raise k, "
                    + "with results=false if need be."
            );
        }

        _edges.Add((from, to));
    }
}
