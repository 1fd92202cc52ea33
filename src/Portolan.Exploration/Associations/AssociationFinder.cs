using Portolan.Exploration.Operations;
using Portolan.Exploration.Paths;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Associations;

internal enum Information
{
    Entropy,
    Rarity,
}

/// <summary>Finds the paths between two sets of nodes in one search from all of them, which meets itself half way.</summary>
internal sealed class AssociationFinder(
    GraphView graph,
    HashSet<int> starts,
    HashSet<int> ends,
    int maxLength
)
{
    // Entropies of a large graph are tiny, so their gains are finer than those of other rankings.
    private const double Unit = 1L << 44;

    private readonly HashSet<Triple> _explored = [];

    public PredicateStatistics? Statistics { get; private set; }

    /// <summary>The best paths of each length, as many as the budget could hold. No other can be in the best set.</summary>
    public async Task<List<FoundPath>> CandidatesAsync(Information measure, int budget)
    {
        graph.Budget.Stage = "associations";
        var (counting, candidates) = (PredicateStatistics.OfSourceAsync(graph), new List<FoundPath>());
        await graph.Budget.AttemptAsync(ExploreAsync);
        await graph.Budget.AttemptAsync(async () =>
        {
            Statistics = await counting ?? PredicateStatistics.Of(_explored);
            var edges = new KnownEdges(_explored, graph.Terms);
            var corridor = await new CorridorBuilder(
                new RegionWalker(graph),
                edges,
                new RuleMatcher(PathRule.Of(graph), graph),
                maxLength
            ).BuildAsync(starts, ends);
            var degrees = await OutDegreesAsync(corridor.Nodes);
            var ranker = new PathRanker(
                corridor,
                new Ranking((from, to) => Best(from, to).Gain, (gains, _) => gains / Unit),
                graph.Budget
            )
            {
                Joins = (from, to) =>
                    !(starts.Contains(to) && ends.Contains(from)) || graph.Terms.Compare(from, to) < 0,
            };
            for (var length = 1; length <= corridor.MaxLength; length++)
            {
                var best = new BestPaths(corridor, budget / length, graph.Budget);
                ranker.Search(length, best);
                candidates.AddRange(
                    best.Sorted()
                        .Select(path => new FoundPath(
                            path.Nodes,
                            path.Score,
                            [
                                .. path.Nodes.Zip(path.Nodes.Skip(1), Triple[] (from, to) =>
                                    [Best(from, to).Triple]
                                ),
                            ]
                        ))
                );
            }

            // Of parallel triples a path takes the most informative: the mean of its two entropies (equations 2 to 4).
            (Triple Triple, long Gain) Best(int from, int to)
            {
                (Triple Triple, long Gain) best = (default, -1);
                foreach (var arc in edges.Between(from, to))
                {
                    var triple = arc.From(from);
                    var bits =
                        Bits(Statistics.Share(arc.Predicate))
                        + Bits(Math.Clamp(degrees[triple.Subject], 1, Statistics.Total) / Statistics.Total);
                    var gain = (long)(bits / 2 * Unit);
                    best =
                        gain > best.Gain || (gain == best.Gain && Precedes(triple, best.Triple))
                            ? (triple, gain)
                            : best;
                }

                return best;
            }
        });
        return candidates;

        double Bits(double share) => -Math.Log2(share) * (measure == Information.Entropy ? share : 1);
    }

    private bool Precedes(Triple left, Triple right) =>
        (
            left.Predicate == right.Predicate
                ? graph.Terms.Compare(left.Subject, right.Subject)
                : graph.Terms.Compare(left.Predicate, right.Predicate)
        ) < 0;

    private async Task ExploreAsync()
    {
        HashSet<int> reached = [.. starts, .. ends];
        int[] frontier = [.. reached];
        for (var left = maxLength; left > 0 && frontier.Length > 0; left -= 2)
        {
            graph.Budget.CountNodes(frontier.Length);

            // The middle edge of an odd path leaves one frontier node for another, so hubs' incoming links are not needed.
            var directions = left == 1 ? [Direction.Out] : Enum.GetValues<Direction>();
            var found = await Task.WhenAll(
                directions.Select(direction => graph.ExpandAsync(frontier, graph.Wildcard(direction)))
            );
            var followed = directions
                .Zip(found)
                .SelectMany(side =>
                    frontier
                        .Zip(side.Second)
                        .SelectMany(
                            own => own.Second,
                            (own, link) => (link.Node, Triple: link.From(own.First, side.First))
                        )
                )
                .ToList();
            _explored.UnionWith(
                followed.Where(step => left > 1 || reached.Contains(step.Node)).Select(step => step.Triple)
            );
            frontier = [.. followed.Select(step => step.Node).Where(reached.Add)];
        }
    }

    private async Task<Dictionary<int, int>> OutDegreesAsync(int[] nodes)
    {
        if (Statistics!.IsOfSource)
        {
            return nodes
                .Zip(
                    await new GraphView(graph.Source, graph.Visit).CountAsync(
                        nodes,
                        Step.Any(Direction.Out, Reach.All)
                    )
                )
                .ToDictionary();
        }

        return _explored.CountBy(triple => triple.Subject).ToDictionary();
    }
}
