using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>What an automaton is going to ask of the graph, for <see cref="GraphView.LookAheadAsync"/>.</summary>
internal static class StepsAhead
{
    /// <summary>The steps from the states, then those after them, and so on. What lies behind a test or a pattern is not foreseen.</summary>
    /// <param name="moves">The transitions from a state. A free one has no move.</param>
    public static IEnumerable<IReadOnlyList<Step>> From<TState>(
        IEnumerable<TState> states,
        Func<TState, IEnumerable<(Move? Move, TState Next)>> moves
    )
    {
        var edges = EdgesFrom(states, moves);
        while (edges.Count > 0)
        {
            yield return [.. edges.Select(edge => edge.Step).Distinct()];
            edges = EdgesFrom(edges.Select(edge => edge.Next), moves);
        }
    }

    /// <summary>The edge moves from the states, and from those that are free from there.</summary>
    private static List<(Step Step, TState Next)> EdgesFrom<TState>(
        IEnumerable<TState> states,
        Func<TState, IEnumerable<(Move? Move, TState Next)>> moves
    )
    {
        List<(Step Step, TState Next)> edges = [];
        var seen = states.ToHashSet();
        var open = new Stack<TState>(seen);
        while (open.TryPop(out var state))
        {
            foreach (var (move, next) in moves(state))
            {
                if (move is EdgeMove edge)
                {
                    edges.Add((edge.Step, next));
                }
                else if (move is null && seen.Add(next))
                {
                    open.Push(next);
                }
            }
        }

        return edges;
    }
}
