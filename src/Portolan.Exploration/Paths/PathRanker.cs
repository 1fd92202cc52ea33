using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>
/// Finds the true best paths of a corridor by branch and bound. It holds one path at a time, and leaves a branch as soon
/// as the best walk through it would not be kept.
/// </summary>
internal sealed class PathRanker(Corridor corridor, Ranking ranking, Budget budget)
{
    private readonly GainBounds _bounds = new(corridor, ranking, budget);
    private readonly bool[] _onPath = new bool[corridor.Nodes.Length];

    /// <summary>Which start and end, as term ids, a path may join.</summary>
    public Func<int, int, bool> Joins { get; init; } = (_, _) => true;

    /// <summary>Offers the paths of exactly this length.</summary>
    public void Search(int length, BestPaths best)
    {
        _bounds.Extend(length);
        foreach (var start in corridor.Starts.Where(start => _bounds[start, length] != GainBounds.NoWalk))
        {
            SearchFrom(start, length, best);
        }
    }

    private void SearchFrom(int start, int length, BestPaths best)
    {
        var places = corridor.Places;
        var trail = new (int Place, int Tried, long Gains)[length];
        var orders = new int[length + 1];
        trail[0] = (start, 0, 0);
        orders[0] = places[start].Order;
        _onPath[orders[0]] = true;
        for (var depth = 0; depth >= 0; )
        {
            var (place, tried, gained) = trail[depth];
            var choices = corridor.Next[place];
            var left = length - depth - 1;
            if (tried == choices.Length || places[choices[tried]].Remaining > left)
            {
                budget.Token.ThrowIfCancellationRequested();
                _onPath[orders[depth]] = false;
                depth--;
                continue;
            }

            trail[depth].Tried++;
            var next = choices[tried];
            var gains = gained + _bounds.Gains[place][tried];
            var rest = _bounds[next, left];
            var order = places[next].Order;
            orders[depth + 1] = order;
            if (
                _onPath[order]
                || rest == GainBounds.NoWalk
                || !best.Wants(ranking.Score(gains + rest, length), length, orders.AsSpan(0, depth + 2))
            )
            {
                continue;
            }

            if (left > 0)
            {
                depth++;
                trail[depth] = (next, 0, gains);
                _onPath[order] = true;
            }
            else if (Joins(places[start].Node, places[next].Node))
            {
                best.Offer(orders, ranking.Score(ranking.Exact?.Invoke(NodesOf(orders)) ?? gains, length));
            }
        }
    }

    private int[] NodesOf(int[] orders) => Array.ConvertAll(orders, order => corridor.Nodes[order]);
}
