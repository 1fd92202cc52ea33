using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>
/// Finds the true best paths of a corridor by branch and bound. It holds one path at a time, and leaves a branch as soon
/// as the best walk through it would not be kept.
/// </summary>
internal sealed class PathRanker(Corridor corridor, Ranking ranking, Budget budget)
{
    private readonly GainBounds _bounds = new(corridor, ranking, budget);
    private readonly CorridorTrail _trail = new(corridor, budget);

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
        var nodes = new int[length + 1];
        var gainsUpTo = new long[length + 1];
        nodes[0] = corridor.Places[start].Node;
        _trail.Push(start);
        while (_trail.TryNextStep(length, out var next))
        {
            var position = _trail.Count;
            var mostToGain = _bounds[next, length - position];
            if (mostToGain == GainBounds.NoWalk)
            {
                continue;
            }

            nodes[position] = corridor.Places[next].Node;
            gainsUpTo[position] = gainsUpTo[position - 1] + _bounds.Gains[_trail.Last][_trail.Choice];
            var bestScore = ranking.Score(gainsUpTo[position] + mostToGain, length);
            if (!best.Wants(bestScore, length, nodes.AsSpan(0, position + 1)))
            {
                continue;
            }

            if (position < length)
            {
                _trail.Push(next);
            }
            else if (Joins(nodes[0], nodes[^1]))
            {
                var gains = ranking.Exact?.Invoke(nodes) ?? gainsUpTo[length];
                best.Offer(nodes, ranking.Score(gains, length));
            }
        }
    }
}
