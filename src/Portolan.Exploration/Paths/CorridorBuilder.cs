using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>Builds the <see cref="Corridor"/> from some nodes to others, out of the edges that a search has fetched.</summary>
internal sealed class CorridorBuilder(
    RegionWalker walker,
    KnownEdges edges,
    RuleMatcher matcher,
    int maxLength
)
{
    private const int BytesPerPlace = 120;
    private const int BytesPerStep = 32;

    private readonly List<(int Node, int State, int Depth)> _places = [];
    private readonly Dictionary<(int Node, int State), int> _numbers = [];
    private readonly List<(int From, int To)> _steps = [];

    private GraphView Graph => walker.Graph;

    public async Task<Corridor> BuildAsync(IReadOnlySet<int> starts, IReadOnlySet<int> ends)
    {
        var fromStart = edges.DistancesFrom(starts);
        var toEnd = edges.DistancesFrom(ends);
        var near = Enumerable
            .Range(0, toEnd.Length)
            .Where(node => (long)fromStart[node] + toEnd[node] <= maxLength);
        await matcher.TestAsync(walker, near);
        foreach (var start in starts.Where(start => toEnd[start] <= maxLength))
        {
            Number(start, matcher.Start(start), depth: 0);
        }

        // No path comes back to the only start, or goes on from the only end.
        var onlyStart = starts.Count == 1 ? starts.Single() : -1;
        var onlyEnd = ends.Count == 1 ? ends.Single() : -1;
        var startCount = _places.Count;
        for (var place = 0; place < _places.Count; place++)
        {
            if (_places[place].Node != onlyEnd)
            {
                AddSteps(place, toEnd, onlyStart);
            }
        }

        var all = Enumerable.Range(0, _places.Count);
        return Prune(
            all.Take(startCount),
            all.Where(place => ends.Contains(_places[place].Node) && matcher.Accepts(_places[place].State))
        );
    }

    private void AddSteps(int place, int[] toEnd, int onlyStart)
    {
        Graph.Budget.Token.ThrowIfCancellationRequested();
        var (node, state, depth) = _places[place];
        var before = _steps.Count;
        for (var arcs = edges.Of(node); !arcs.IsEmpty; )
        {
            var neighbour = arcs[0].Node;
            var parallel = 1;
            while (parallel < arcs.Length && arcs[parallel].Node == neighbour)
            {
                parallel++;
            }

            var mayLeadToEnd = toEnd[neighbour] < maxLength - depth && neighbour != onlyStart;
            var next = mayLeadToEnd ? matcher.Advance(state, arcs[..parallel]) : RuleMatcher.Dead;
            if (next != RuleMatcher.Dead)
            {
                _steps.Add((place, Number(neighbour, next, depth + 1)));
            }

            arcs = arcs[parallel..];
        }

        Graph.Budget.Hold(BytesPerPlace + ((long)BytesPerStep * (_steps.Count - before)));
    }

    private int Number(int node, int state, int depth)
    {
        if (_numbers.TryAdd((node, state), _places.Count))
        {
            _places.Add((node, state, depth));
        }

        return _numbers[(node, state)];
    }

    /// <summary>
    /// Keeps the steps of the walks that are short enough and never go straight back, as from a hub to its leaf.
    /// </summary>
    private Corridor Prune(IEnumerable<int> starts, IEnumerable<int> ends)
    {
        int[] nodes = [.. _places.Select(place => place.Node)];
        var depth = new OnwardDistances(new Adjacency(nodes.Length, _steps), nodes, starts);
        var remaining = new OnwardDistances(
            new Adjacency(nodes.Length, _steps.Select(step => (step.To, step.From))),
            nodes,
            ends
        );
        _steps.RemoveAll(step =>
            1L + depth.Avoiding(step.From, nodes[step.To]) + remaining.Avoiding(step.To, nodes[step.From])
            > maxLength
        );

        int[] kept = [.. _steps.Select(step => step.From).Union(_steps.Select(step => step.To))];
        var sorted = Graph.Terms.Sort(kept.Select(place => nodes[place]));
        var order = sorted.Index().ToDictionary(node => node.Item, node => node.Index);
        Array.Sort(
            Array.ConvertAll(kept, place => ((long)remaining[place] << 32) | (uint)order[nodes[place]]),
            kept
        );

        var renumbered = new int[nodes.Length];
        foreach (var (index, place) in kept.Index())
        {
            renumbered[place] = index;
        }

        return new Corridor(
            Array.ConvertAll(kept, place => new Place(
                nodes[place],
                order[nodes[place]],
                depth[place],
                remaining[place]
            )),
            new Adjacency(kept.Length, _steps.Select(step => (renumbered[step.From], renumbered[step.To]))),
            sorted,
            Math.Min(maxLength, sorted.Length - 1)
        );
    }
}
