using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>What an automaton is going to ask of the graph, for <see cref="GraphView.LookAheadAsync"/>.</summary>
internal static class StepsAhead
{
    /// <summary>The steps from the states, then those after them, and so on. What lies behind a test is not foreseen.</summary>
    /// <param name="moves">The transitions from a state. A free one has no move.</param>
    public static IEnumerable<IReadOnlyList<Step>> From<TState>(
        IEnumerable<TState> states,
        Func<TState, IEnumerable<(Move? Move, TState Next)>> moves
    )
    {
        for (var open = new Stack<TState>(states); open.Count > 0; )
        {
            var (seen, steps, further) = (open.ToHashSet(), new HashSet<Step>(), new HashSet<TState>());
            while (open.TryPop(out var state))
            {
                foreach (var (move, next) in moves(state))
                {
                    if (move is EdgeMove edge)
                    {
                        steps.Add(edge.Step);
                        further.Add(next);
                    }
                    else if (move is null && seen.Add(next))
                    {
                        open.Push(next);
                    }
                }
            }

            if (steps.Count > 0)
            {
                yield return [.. steps];
            }

            open = new Stack<TState>(further);
        }
    }
}
