using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>Chooses among parallel edges: a path costs as little as the rule lets it.</summary>
internal sealed class PathPricer(RuleMatcher matcher, KnownEdges edges, EdgeWeights weights, TermTable terms)
{
    /// <summary>No path pays less for this step. It pays more only if the rest of it rules the cheapest edge out.</summary>
    public decimal LeastWeight(Place from, Place to)
    {
        var least = decimal.MaxValue;
        foreach (var arc in edges.Between(from.Node, to.Node))
        {
            if (matcher.Advance(from.State, arc) != RuleMatcher.Dead)
            {
                least = Math.Min(least, weights.Of(from.Node, arc));
            }
        }

        return least;
    }

    /// <summary>An accepted path, with the edge that each of its steps takes.</summary>
    public FoundPath Price(int[] nodes)
    {
        var isRoundTrip = nodes.Length == 3 && nodes[0] == nodes[2];
        var arcs = isRoundTrip ? CheapestRoundTrip(nodes[0], nodes[1]) : CheapestRun(nodes);
        decimal[] paid = [.. nodes.Zip(arcs, weights.Of)];
        Triple[][] steps = [.. nodes.Zip(arcs, Triple[] (node, arc) => [arc.From(node)])];
        return new FoundPath(nodes, 1 / (1 + (double)paid.Sum()), steps) { Weights = paid };
    }

    private Arc[] CheapestRoundTrip(int node, int neighbour)
    {
        var (there, back) = matcher
            .RoundTrips(node, neighbour, edges)
            .OrderBy(trip => weights.Of(node, trip.There) + weights.Of(neighbour, trip.Back))
            .ThenBy(trip => NameOf(trip.There), StringComparer.Ordinal)
            .ThenBy(trip => NameOf(trip.Back), StringComparer.Ordinal)
            .First();
        return [there, back];
    }

    /// <summary>Viterbi's algorithm, over the states that single edges lead to.</summary>
    private Arc[] CheapestRun(int[] nodes)
    {
        List<Run> runs = [new Run(matcher.Start(nodes[0]), Cost: 0, Last: default, Before: null)];
        foreach (var (node, next) in nodes.Zip(nodes.Skip(1)))
        {
            var arcs = edges.Between(node, next).ToArray().OrderBy(NameOf, StringComparer.Ordinal);
            var longer =
                from run in runs
                from arc in arcs
                select new Run(matcher.Advance(run.State, arc), run.Cost + weights.Of(node, arc), arc, run);
            runs = [.. longer.OrderBy(run => run.Cost).DistinctBy(run => run.State)];
        }

        var taken = new Stack<Arc>();
        var cheapest = runs.First(run => matcher.Accepts(run.State));
        for (var run = cheapest; run.Before is not null; run = run.Before)
        {
            taken.Push(run.Last);
        }

        return [.. taken];
    }

    /// <summary>Of edges that weigh the same, a path takes the first by this, whatever order the source gave them in.</summary>
    private string NameOf(Arc arc) => $"{terms[arc.Predicate].Value} {(int)arc.Direction}";

    private sealed record Run(int State, decimal Cost, Arc Last, Run? Before);
}
