using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>Places and steps that may belong to a <see cref="Corridor"/>, before those that no path can use are dropped.</summary>
internal sealed class CorridorDraft(bool holdsCycles)
{
    // The end of a cycle counts as a node of its own, so that a cycle of two edges does not seem to go straight back.
    private const int EndOfCycle = -2;

    private readonly List<(int Node, int State)> _places = [];
    private readonly List<(int From, int To)> _steps = [];
    private readonly List<int> _ends = [];

    public List<int> Starts { get; } = [];

    public int StepCount => _steps.Count;

    /// <returns>The place's number.</returns>
    public int AddPlace(int node, int state)
    {
        _places.Add((node, state));
        return _places.Count - 1;
    }

    /// <returns>The place's number.</returns>
    public int AddEnd(int node)
    {
        _ends.Add(AddPlace(node, RuleMatcher.Dead));
        return _ends[^1];
    }

    public void AddStep(int from, int to) => _steps.Add((from, to));

    /// <summary>Keeps the steps of the walks that are short enough and never go straight back, as from a hub to its leaf.</summary>
    public Corridor Finish(int minLength, int maxLength, TermTable terms)
    {
        int[] nodes = [.. _places.Select(place => place.Node)];
        if (holdsCycles)
        {
            _ends.ForEach(end => nodes[end] = EndOfCycle);
        }

        var next = new Adjacency(nodes.Length, _steps);
        var depth = new OnwardDistances(next, nodes, Starts);
        var remaining = new OnwardDistances(next.Reversed(), nodes, _ends);
        _steps.RemoveAll(step =>
        {
            var before = depth.Avoiding(step.From, nodes[step.To]);
            var after = remaining.Avoiding(step.To, nodes[step.From]);
            return 1L + before + after > maxLength;
        });

        int[] kept = [.. _steps.Select(step => step.From).Union(_steps.Select(step => step.To))];
        var sortedNodes = terms.Sort(kept.Select(place => _places[place].Node));
        var orders = sortedNodes.Index().ToDictionary(node => node.Item, node => node.Index);
        Array.Sort(Array.ConvertAll(kept, place => NearestEndFirst(PlaceOf(place))), kept);

        var places = Array.ConvertAll(kept, PlaceOf);
        var longest = holdsCycles ? sortedNodes.Length : sortedNodes.Length - 1;
        return new Corridor(places, Renumbered(kept), sortedNodes, minLength, Math.Min(maxLength, longest))
        {
            HoldsCycles = holdsCycles,
        };

        Place PlaceOf(int place)
        {
            var (node, state) = _places[place];
            return new Place(node, state, orders[node], depth[place], remaining[place]);
        }
    }

    private static long NearestEndFirst(Place place) => ((long)place.Remaining << 32) | (uint)place.Order;

    /// <summary>The steps, with each place numbered by its position among those kept.</summary>
    private Adjacency Renumbered(int[] kept)
    {
        var numbers = new int[_places.Count];
        foreach (var (number, place) in kept.Index())
        {
            numbers[place] = number;
        }

        return new Adjacency(kept.Length, _steps.Select(step => (numbers[step.From], numbers[step.To])));
    }
}
