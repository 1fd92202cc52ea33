using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Data;
using Portolan.Sparql.QueryEngine.Execution.Rows;

namespace Portolan.Sparql.QueryEngine.Execution.Paths;

/// <summary>A node that a walk has reached, and the node that the walk began at.</summary>
internal readonly record struct Reached(int Origin, int Node);

/// <summary>Follows routes from many nodes at once, a frontier at a time (SPARQL 1.1, 18.4).</summary>
/// <param name="wanted">How many ends are likely to be enough.</param>
/// <param name="countsDuplicates">Whether an end comes once for each way that leads to it. Otherwise it comes at least once.</param>
internal sealed class RouteWalker(IActiveGraph graph, Budget budget, long wanted, bool countsDuplicates)
{
    public IAsyncEnumerable<List<Reached>> Walk(Route route, List<Reached> frontier) =>
        route switch
        {
            Hop hop => Batches.Of(() => HopAsync(hop, frontier)),
            Chain chain => chain.Parts.Skip(1).Aggregate(Walk(chain.Parts[0], frontier), WalkOn),
            Fork fork => fork.Choices.ToAsyncEnumerable().SelectMany(choice => Walk(choice, frontier)),
            Closure closure when countsDuplicates => CloseForEachWay(closure, frontier),
            Closure closure => Close(closure, frontier),
            _ => throw new ArgumentOutOfRangeException(nameof(route)),
        };

    private IAsyncEnumerable<List<Reached>> WalkOn(IAsyncEnumerable<List<Reached>> frontiers, Route next) =>
        Batches.Pace(frontiers, wanted).SelectMany(frontier => Walk(next, frontier));

    private async Task<List<Reached>> HopAsync(Hop hop, List<Reached> frontier)
    {
        budget.Token.ThrowIfCancellationRequested();
        var nodes = frontier.ConvertAll(reached => reached.Node);
        var expansions = await Task.WhenAll(hop.Moves.Select(move => graph.ExpandAsync(nodes, move.Step)));

        // Where only the ends matter, many ways to one of them must not pass for a large answer.
        var seen = countsDuplicates ? null : new HashSet<Reached>();
        List<Reached> arrivals = [];
        foreach (var (move, links) in hop.Moves.Zip(expansions))
        {
            for (var i = 0; i < frontier.Count; i++)
            {
                foreach (var link in links[i])
                {
                    var arrival = frontier[i] with { Node = link.Node };
                    if (move.Except?.Contains(link.Predicate) != true && seen?.Add(arrival) != false)
                    {
                        arrivals.Add(arrival);
                    }
                }

                RowCounter.RequireWithinLimit(arrivals.Count, budget);
            }
        }

        return arrivals;
    }

    /// <summary>A closure is a set for each node that it starts from, and comes again for each way to that node.</summary>
    private async IAsyncEnumerable<List<Reached>> CloseForEachWay(Closure closure, List<Reached> frontier)
    {
        var origins = frontier
            .GroupBy(reached => reached.Node)
            .ToDictionary(ways => ways.Key, ways => ways.Select(way => way.Origin).ToArray());
        var count = 0L;
        await foreach (var ends in Close(closure, [.. origins.Keys.Select(node => new Reached(node, node))]))
        {
            List<Reached> arrivals = [];
            foreach (var (start, end) in ends)
            {
                foreach (var origin in origins[start])
                {
                    arrivals.Add(new Reached(origin, end));
                }

                RowCounter.RequireWithinLimit(count + arrivals.Count, budget);
            }

            count += arrivals.Count;
            yield return arrivals;
        }
    }

    /// <summary>A breadth-first search, which gives each end once for each origin.</summary>
    private async IAsyncEnumerable<List<Reached>> Close(Closure closure, List<Reached> starts)
    {
        var seen = new HashSet<Reached>();
        if (closure.IncludesStart)
        {
            starts = starts.FindAll(seen.Add);
            yield return starts;
        }

        var inner = new RouteWalker(graph, budget, Batches.All, countsDuplicates: false);
        var open = new Queue<Reached>(starts);
        for (
            var size = Batches.SizeFor(wanted);
            open.Count > 0;
            size = Batches.SizeFor(Math.Max(wanted, seen.Count))
        )
        {
            var frontier = open.Dequeue(size);
            await graph.LookAheadAsync(frontier.Select(reached => reached.Node), RingsOf(closure));
            var fresh = (await Batches.GatherAsync(inner.Walk(closure.Inner, frontier))).FindAll(seen.Add);
            RowCounter.RequireWithinLimit(seen.Count, budget);
            if (closure.Repeats)
            {
                fresh.ForEach(open.Enqueue);
            }

            yield return fresh;
        }
    }

    /// <summary>The steps of each further ring, as far as the route alone tells them.</summary>
    private static IEnumerable<IReadOnlyList<Step>> RingsOf(Closure closure)
    {
        var legs = closure.Inner.Legs().ToList();
        if (!legs.TrueForAll(leg => leg.IsSingle))
        {
            legs = [Leg.Once(closure.AllSteps)];
        }

        do
        {
            foreach (var leg in legs)
            {
                yield return leg.Steps;
            }
        } while (closure.Repeats);
    }
}
