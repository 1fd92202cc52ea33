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
    private readonly HashSet<Triple> _explored = [];
    private readonly List<FoundPath> _candidates = [];

    public PredicateStatistics? Statistics { get; private set; }

    public StoreCounts? Counts { get; private set; }

    /// <summary>The best paths of each length, as many as the budget could hold. No other can be in the best set.</summary>
    public async Task<List<FoundPath>> CandidatesAsync(Information measure, int budget)
    {
        graph.Budget.Stage = "associations";
        var counting = StoreCounts.ReadAsync(graph);
        await graph.Budget.AttemptAsync(ExploreAsync);
        await graph.Budget.AttemptAsync(async () =>
        {
            Counts = await counting;
            Statistics = Counts.Statistics ?? PredicateStatistics.Of(_explored);
            await RankAsync(measure, budget);
        });
        return _candidates;
    }

    private async Task RankAsync(Information measure, int budget)
    {
        var edges = new KnownEdges(_explored, graph.Terms);
        var matcher = new RuleMatcher(PathRule.Of(graph), graph);
        var corridor = await new CorridorBuilder(
            new RegionWalker(graph),
            edges,
            matcher,
            maxLength
        ).BuildAsync(starts, ends);
        var scorer = new EdgeScorer(
            edges,
            Statistics!,
            await OutDegreesAsync(corridor.Nodes),
            measure,
            graph.Terms
        );
        var ranker = new PathRanker(corridor, scorer.Ranking, graph.Budget) { Joins = IsFirstOfPair };
        for (var length = 1; length <= corridor.MaxLength; length++)
        {
            var best = new BestPaths(budget / length, graph);
            ranker.Search(length, best);
            _candidates.AddRange(
                best.Sorted().Select(path => new FoundPath(path.Nodes, path.Score, scorer.Steps(path.Nodes)))
            );
        }
    }

    /// <summary>Where either node could start a path to the other, only one of them does.</summary>
    private bool IsFirstOfPair(int from, int to) =>
        !(starts.Contains(to) && ends.Contains(from)) || graph.Terms.Compare(from, to) < 0;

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
            var next = new List<int>();
            foreach (var (direction, links) in directions.Zip(found))
            {
                foreach (var (origin, own) in frontier.Zip(links))
                {
                    var followed = left == 1 ? Array.FindAll(own, link => reached.Contains(link.Node)) : own;
                    _explored.UnionWith(followed.Select(link => link.From(origin, direction)));
                    next.AddRange(followed.Select(link => link.Node));
                }
            }

            frontier = [.. next.Where(reached.Add)];
        }
    }

    private async Task<Dictionary<int, int>> OutDegreesAsync(int[] nodes)
    {
        if (!Statistics!.IsOfSource)
        {
            return _explored.CountBy(triple => triple.Subject).ToDictionary();
        }

        var degrees = await LabelLookup
            .Unfiltered(graph)
            .CountAsync(nodes, Step.Any(Direction.Out, Reach.All));
        return nodes.Zip(degrees).ToDictionary();
    }
}
