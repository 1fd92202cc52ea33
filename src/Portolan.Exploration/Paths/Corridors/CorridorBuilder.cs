using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>Builds one <see cref="Corridor"/> out of the edges that a search has fetched.</summary>
internal sealed class CorridorBuilder(
    RegionWalker walker,
    KnownEdges edges,
    RuleMatcher matcher,
    int maxLength
)
{
    private const int BytesPerPlace = 120;
    private const int BytesPerStep = 32;

    private readonly int _maxLength = Math.Min(maxLength, edges.Count);
    private readonly Dictionary<(int Node, int State), int> _places = [];
    private readonly Dictionary<int, int> _endPlaces = [];
    private readonly Queue<OpenPlace> _open = new();
    private IReadOnlySet<int> _starts = null!;
    private IReadOnlySet<int> _ends = null!;
    private CorridorDraft _draft = null!;
    private int[] _toEnd = [];
    private bool _isCycles;

    public int MinLength { get; init; } = 1;

    public Budget Budget { get; init; } = walker.Graph.Budget;

    /// <summary>The corridor of the cycles through a node.</summary>
    public Task<Corridor> BuildCyclesAsync(int node)
    {
        _isCycles = true;
        return BuildAsync(new HashSet<int> { node }, new HashSet<int> { node });
    }

    /// <summary>The corridor of the paths from any of the starts to any of the ends.</summary>
    public async Task<Corridor> BuildAsync(IReadOnlySet<int> starts, IReadOnlySet<int> ends)
    {
        _starts = starts;
        _ends = ends;
        _draft = new CorridorDraft(_isCycles);
        _toEnd = edges.DistancesFrom(ends);
        await matcher.TestAsync(walker, NearNodes());
        foreach (var start in starts.Where(start => _toEnd[start] <= _maxLength))
        {
            _draft.Starts.Add(SharedPlace(start, matcher.Start(start), depth: 0));
        }

        while (_open.TryDequeue(out var place))
        {
            Budget.Token.ThrowIfCancellationRequested();
            var before = _draft.StepCount;
            AddStepsFrom(place);
            Budget.Hold(BytesPerPlace + ((long)BytesPerStep * (_draft.StepCount - before)));
        }

        return _draft.Finish(MinLength, _maxLength, walker.Graph.Terms);
    }

    private static bool IsOnly(IReadOnlySet<int> nodes, int node) => nodes.Count == 1 && nodes.Contains(node);

    /// <summary>The first of the arcs, with those parallel to it.</summary>
    private static ReadOnlySpan<Arc> FirstStep(ReadOnlySpan<Arc> arcs)
    {
        var count = 1;
        while (count < arcs.Length && arcs[count].Node == arcs[0].Node)
        {
            count++;
        }

        return arcs[..count];
    }

    /// <summary>The nodes that a short enough walk could visit, whatever the rule.</summary>
    private IEnumerable<int> NearNodes()
    {
        var fromStart = edges.DistancesFrom(_starts);
        for (var node = 0; node < _toEnd.Length; node++)
        {
            if ((long)fromStart[node] + _toEnd[node] <= _maxLength)
            {
                yield return node;
            }
        }
    }

    private void AddStepsFrom(OpenPlace from)
    {
        var arcs = edges.Of(from.Node);
        while (!arcs.IsEmpty)
        {
            var step = FirstStep(arcs);
            arcs = arcs[step.Length..];
            if (_toEnd[step[0].Node] < _maxLength - from.Depth)
            {
                AddStep(from, step[0].Node, matcher.Advance(from.State, step));
            }
        }
    }

    private void AddStep(OpenPlace from, int neighbour, int state)
    {
        if (state == RuleMatcher.Dead)
        {
            return;
        }

        if (_ends.Contains(neighbour) && matcher.Accepts(state) && MayEnd(from, neighbour))
        {
            _draft.AddStep(from.Number, EndPlace(neighbour));
        }

        // No path comes back to the only start, or goes on from the only end.
        if (neighbour == from.Node || IsOnly(_starts, neighbour) || IsOnly(_ends, neighbour))
        {
            return;
        }

        if (!_isCycles && edges.IsLeaf(neighbour))
        {
            return;
        }

        // Whether a cycle may close at its second edge depends on its first, so no longer walk shares that place.
        var opensCycle = _isCycles && from.Depth == 0;
        var next = opensCycle
            ? NewPlace(neighbour, state, depth: 1)
            : SharedPlace(neighbour, state, from.Depth + 1);
        _draft.AddStep(from.Number, next);
    }

    private bool MayEnd(OpenPlace from, int end)
    {
        if (!_isCycles)
        {
            return end != from.Node && !IsOnly(_starts, end);
        }

        return from.Depth != 1 || matcher.RoundTrips(end, from.Node, edges).Count > 0;
    }

    private int EndPlace(int node)
    {
        if (!_endPlaces.TryGetValue(node, out var place))
        {
            place = _draft.AddEnd(node);
            _endPlaces[node] = place;
        }

        return place;
    }

    private int SharedPlace(int node, int state, int depth)
    {
        if (!_places.TryGetValue((node, state), out var place))
        {
            place = NewPlace(node, state, depth);
            _places[(node, state)] = place;
        }

        return place;
    }

    private int NewPlace(int node, int state, int depth)
    {
        var place = _draft.AddPlace(node, state);
        _open.Enqueue(new OpenPlace(place, node, state, depth));
        return place;
    }

    private readonly record struct OpenPlace(int Number, int Node, int State, int Depth);
}
