using System.Numerics;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>Counts the paths of a corridor, without keeping any.</summary>
internal static class PathCounter
{
    public static BigInteger Count(Corridor corridor, Budget budget) =>
        IsAcyclic(corridor) ? CountWalks(corridor, budget) : Enumerate(corridor, long.MaxValue, budget);

    public static bool HasAtLeast(IEnumerable<Corridor> corridors, int paths, Budget budget)
    {
        long missing = paths;
        foreach (var corridor in corridors)
        {
            missing -= Enumerate(corridor, missing, budget);
        }

        return missing <= 0;
    }

    /// <summary>Whether no walk can repeat a node, as among shortest paths. Kahn's algorithm.</summary>
    private static bool IsAcyclic(Corridor corridor)
    {
        var places = corridor.Places;
        var steps = corridor.Next.Edges().Where(step => !corridor.ClosesCycle(places[step.To]));
        var next = new Adjacency(
            corridor.Nodes.Length,
            steps.Select(step => (places[step.From].Order, places[step.To].Order))
        );
        var incoming = new int[next.NodeCount];
        foreach (var (_, to) in next.Edges())
        {
            incoming[to]++;
        }

        var free = new Stack<int>(Enumerable.Range(0, next.NodeCount).Where(node => incoming[node] == 0));
        while (free.TryPop(out var node))
        {
            foreach (var successor in next[node])
            {
                incoming[successor]--;
                if (incoming[successor] == 0)
                {
                    free.Push(successor);
                }
            }
        }

        return Array.TrueForAll(incoming, count => count == 0);
    }

    private static BigInteger CountWalks(Corridor corridor, Budget budget)
    {
        var total = BigInteger.Zero;
        var walks = corridor.Starts.ToDictionary(start => start, _ => BigInteger.One);
        for (var length = 1; length <= corridor.MaxLength && walks.Count > 0; length++)
        {
            budget.Token.ThrowIfCancellationRequested();
            walks = OneStepLonger(corridor, walks);
            if (length >= corridor.MinLength)
            {
                var ended = walks.Where(walk => corridor.Places[walk.Key].IsEnd);
                total = ended.Aggregate(total, (sum, walk) => sum + walk.Value);
            }
        }

        return total;
    }

    /// <param name="walks">By place, how many walks of one length come there.</param>
    private static Dictionary<int, BigInteger> OneStepLonger(
        Corridor corridor,
        Dictionary<int, BigInteger> walks
    )
    {
        var longer = new Dictionary<int, BigInteger>();
        foreach (var (place, count) in walks)
        {
            foreach (var next in corridor.Next[place])
            {
                longer[next] = longer.GetValueOrDefault(next) + count;
            }
        }

        return longer;
    }

    /// <param name="most">It stops at this many.</param>
    private static long Enumerate(Corridor corridor, long most, Budget budget)
    {
        var trail = new CorridorTrail(corridor, budget);
        var hasOneWayToEnd = HasOneEndThatNoPathPasses(corridor);
        var total = 0L;
        foreach (var start in corridor.Starts.TakeWhile(_ => total < most))
        {
            trail.Push(start);
            while (total < most && trail.TryNextStep(corridor.MaxLength, out var next))
            {
                var place = corridor.Places[next];
                var mustEndNext = hasOneWayToEnd && trail.Count + 1 == corridor.MaxLength;
                if (!place.IsEnd && !mustEndNext)
                {
                    trail.Push(next);
                }
                else if (trail.Count + place.Remaining >= corridor.MinLength)
                {
                    total++;
                }
            }
        }

        return total;
    }

    /// <summary>If so, a path with one edge left has exactly one way on, which need not be tried.</summary>
    private static bool HasOneEndThatNoPathPasses(Corridor corridor) =>
        corridor.Ends.Count() == 1
        && corridor.Places.Count(place => place.Node == corridor.Places[0].Node) == 1;
}
