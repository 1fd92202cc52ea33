using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

internal sealed record ServicePath(int Source, int Target, ServiceEdge[] Edges)
{
    public ServicePath Reversed() => new(Target, Source, [.. Edges.AsEnumerable().Reverse()]);
}

/// <summary>Lists the paths of a corridor as the vendors do: one for each choice among parallel edges.</summary>
internal sealed class ServiceWalks(
    ExploredGraph explored,
    ServiceEdges edges,
    PathRequest request,
    Budget budget
)
{
    private readonly Dictionary<(int From, int To), ServiceEdge[]> _parallel = [];

    /// <summary>If set, no node is come to more often than this from one start, and shorter paths come first.</summary>
    public int? PathsPerPair { get; init; }

    public IEnumerable<ServicePath> Of(Corridor corridor) =>
        corridor.Starts.SelectMany(start => From(corridor, start));

    private static ServiceEdge[] EdgesOf(Trail trail)
    {
        var taken = new ServiceEdge[trail.Length];
        for (var step = trail; step.Before is not null; step = step.Before)
        {
            taken[step.Length - 1] = step.Edge!;
        }

        return taken;
    }

    private static bool MayEnter(Corridor corridor, Trail trail, Place place)
    {
        var length = trail.Length + 1;
        if (length + place.Remaining > corridor.MaxLength || (place.IsEnd && length < corridor.MinLength))
        {
            return false;
        }

        for (var step = trail; step is not null; step = step.Before)
        {
            if (corridor.Places[step.Place].Node == place.Node)
            {
                return corridor.ClosesCycle(place);
            }
        }

        return true;
    }

    private IEnumerable<ServicePath> From(Corridor corridor, int start)
    {
        var source = corridor.Places[start].Node;
        var targets = (request.Ends as ListedEnds)?.ByStart?[source].ToHashSet();
        var arrivals = new Dictionary<int, int>();
        var open = new LinkedList<Trail>([new Trail(start, Length: 0, Edge: null, Before: null)]);
        while (open.First?.Value is { } trail)
        {
            budget.Token.ThrowIfCancellationRequested();
            open.RemoveFirst();
            var place = corridor.Places[trail.Place];
            if (place.IsEnd && targets?.Contains(place.Node) != false)
            {
                yield return new ServicePath(source, place.Node, EdgesOf(trail));
            }

            Schedule(Continuations(corridor, trail), open, arrivals);
        }
    }

    /// <summary>Depth first holds little at a time. With a limit for each pair, breadth first does, and finds the shortest.</summary>
    private void Schedule(List<Trail> longer, LinkedList<Trail> open, Dictionary<int, int> arrivals)
    {
        if (PathsPerPair is not { } most)
        {
            longer.Reverse();
            longer.ForEach(trail => open.AddFirst(trail));
            return;
        }

        foreach (var trail in longer.Where(trail => arrivals.GetValueOrDefault(trail.Place) < most))
        {
            arrivals[trail.Place] = arrivals.GetValueOrDefault(trail.Place) + 1;
            open.AddLast(trail);
        }
    }

    private List<Trail> Continuations(Corridor corridor, Trail trail)
    {
        List<Trail> longer = [];
        foreach (var next in corridor.Next[trail.Place])
        {
            if (MayEnter(corridor, trail, corridor.Places[next]))
            {
                // To return along the same edge is no cycle.
                var choices = EdgesBetween(corridor.Places[trail.Place], corridor.Places[next]);
                var onward = choices.Where(edge => edge.Triple != trail.Edge?.Triple);
                longer.AddRange(onward.Select(edge => new Trail(next, trail.Length + 1, edge, trail)));
            }
        }

        return longer;
    }

    private ServiceEdge[] EdgesBetween(Place from, Place to)
    {
        if (!_parallel.TryGetValue((from.Node, to.Node), out var parallel))
        {
            var arcs = explored.Edges.Between(from.Node, to.Node).ToArray();
            var allowed = arcs.Where(arc => explored.Matcher.Advance(from.State, arc) != RuleMatcher.Dead);
            parallel = edges.Of(allowed.Select(arc => arc.From(from.Node)));
            _parallel[(from.Node, to.Node)] = parallel;
        }

        return parallel;
    }

    /// <param name="Edge">The one that it came by.</param>
    private sealed record Trail(int Place, int Length, ServiceEdge? Edge, Trail? Before);
}
