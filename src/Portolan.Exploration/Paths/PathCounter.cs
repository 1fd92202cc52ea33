using System.Numerics;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>Counts the paths of a corridor between two nodes, without keeping any.</summary>
internal static class PathCounter
{
    public static BigInteger Count(Corridor corridor, int minLength, Budget budget) =>
        IsLayered(corridor)
            ? CountWalks(corridor, minLength)
            : corridor.Starts.Sum(start => Enumerate(corridor, start, minLength, budget));

    /// <summary>Whether every step leads one layer deeper, as among shortest paths. No walk can then repeat a node.</summary>
    private static bool IsLayered(Corridor corridor) =>
        corridor
            .Next.Edges()
            .All(step => corridor.Places[step.To].Depth == corridor.Places[step.From].Depth + 1)
        && corridor.Places.DistinctBy(place => (place.Node, place.Depth)).Count() == corridor.Nodes.Length;

    private static BigInteger CountWalks(Corridor corridor, int minLength)
    {
        var places = corridor.Places;
        var walks = new BigInteger[places.Length];
        foreach (
            var place in Enumerable.Range(0, places.Length).OrderByDescending(place => places[place].Depth)
        )
        {
            walks[place] = places[place].Remaining == 0 && places[place].Depth >= minLength ? 1 : 0;
            foreach (var next in corridor.Next[place])
            {
                walks[place] += walks[next];
            }
        }

        return corridor.Starts.Aggregate(BigInteger.Zero, (sum, start) => sum + walks[start]);
    }

    private static long Enumerate(Corridor corridor, int start, int minLength, Budget budget)
    {
        var places = corridor.Places;
        var trail = new (int Place, int Tried)[corridor.MaxLength];
        var onPath = new bool[corridor.Nodes.Length];
        var total = 0L;
        trail[0] = (start, 0);
        for (var depth = 0; depth >= 0; )
        {
            var (place, tried) = trail[depth];
            var choices = corridor.Next[place];
            var left = corridor.MaxLength - depth - 1;
            if (tried == choices.Length || places[choices[tried]].Remaining > left)
            {
                budget.Token.ThrowIfCancellationRequested();
                onPath[places[place].Order] = false;
                depth--;
                continue;
            }

            trail[depth].Tried++;
            var next = places[choices[tried]];
            if (onPath[next.Order])
            {
                continue;
            }

            // With one step left, a place beside the end has exactly one way on.
            if (next.Remaining == 0 || left == 1)
            {
                if (depth + 1 + next.Remaining >= minLength)
                {
                    total++;
                }
            }
            else
            {
                depth++;
                trail[depth] = (choices[tried], 0);
                onPath[next.Order] = true;
            }
        }

        return total;
    }
}
