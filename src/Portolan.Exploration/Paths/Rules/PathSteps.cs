using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>Finds the triples that each step of a path may use. Paths that share a step share its array.</summary>
internal sealed class PathSteps(RuleMatcher matcher, KnownEdges edges, TermTable terms)
{
    private readonly Dictionary<(int State, int From, int To), KnownStep> _known = [];

    /// <summary>For each step of an accepted path, those of its parallel triples with which the path is accepted.</summary>
    public Triple[][] Of(int[] path)
    {
        if (path is [var node, var neighbour, var last] && node == last)
        {
            var trips = matcher.RoundTrips(node, neighbour, edges);
            return
            [
                Sorted(node, trips.Select(trip => trip.There)),
                Sorted(neighbour, trips.Select(trip => trip.Back)),
            ];
        }

        var steps = new Triple[path.Length - 1][];
        var state = matcher.Start(path[0]);
        for (var position = 0; position < steps.Length; position++)
        {
            var step = StepFrom(state, path[position], path[position + 1]);
            steps[position] = step.Triples ?? AcceptedTriples(path, position, state);
            state = step.Next;
        }

        return steps;
    }

    private KnownStep StepFrom(int state, int from, int to)
    {
        if (!_known.TryGetValue((state, from, to), out var step))
        {
            step = Describe(state, from, to);
            _known[(state, from, to)] = step;
        }

        return step;
    }

    private KnownStep Describe(int state, int from, int to)
    {
        var arcs = edges.Between(from, to).ToArray();
        var next = matcher.Advance(state, arcs);
        var usable = Array.FindAll(arcs, arc => matcher.Advance(state, arc) != RuleMatcher.Dead);
        var areAlike = Array.TrueForAll(usable, arc => matcher.Advance(state, arc) == next);
        return new KnownStep(next, areAlike ? Sorted(from, usable) : null);
    }

    private Triple[] AcceptedTriples(int[] path, int position, int state)
    {
        var arcs = edges.Between(path[position], path[position + 1]).ToArray();
        var accepted = arcs.Where(arc => AcceptsRest(path, position + 1, matcher.Advance(state, arc)));
        return Sorted(path[position], accepted);
    }

    private bool AcceptsRest(int[] path, int start, int state)
    {
        for (var position = start; position < path.Length - 1; position++)
        {
            state = matcher.Advance(state, edges.Between(path[position], path[position + 1]));
        }

        return matcher.Accepts(state);
    }

    private Triple[] Sorted(int origin, IEnumerable<Arc> arcs) =>
        Answer.SortEdges(arcs.Select(arc => arc.From(origin)), terms);

    /// <param name="Next">The rule's state after the step.</param>
    /// <param name="Triples">Null where the rest of the path decides which of them it may use.</param>
    private readonly record struct KnownStep(int Next, Triple[]? Triples);
}
