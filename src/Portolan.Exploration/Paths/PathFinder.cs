using System.Numerics;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <param name="Paths">Best first.</param>
/// <param name="Total">Null unless it was asked for, and the search ran to its end.</param>
internal sealed record PathResult(FoundPath[] Paths, BigInteger? Total = null);

/// <summary>Fetches what paths can use, narrows that to their corridors, and ranks and counts within those.</summary>
internal sealed class PathFinder(GraphView graph, PathRequest request, Rankings rankings)
{
    private readonly BestPaths _best = new(request.Limit, graph);
    private BigInteger? _total;
    private PathSteps? _steps;

    private Budget Budget => graph.Budget;

    public async Task<PathResult> FindAsync()
    {
        Budget.Stage = "paths";
        var walker = new RegionWalker(graph);
        var explored = new ExploredGraph(walker, request.Rule);
        var search = new CorridorSearch(walker, request, explored);
        await Budget.AttemptAsync(search.ExploreAsync);
        await Budget.AttemptAsync(async () =>
            await RankAndCountAsync(await search.CorridorsAsync(), explored)
        );

        var paths = Array.ConvertAll(_best.Sorted(), path => new FoundPath(
            path.Nodes,
            path.Score,
            _steps!.Of(path.Nodes)
        ));
        return new PathResult(paths, _total);
    }

    private async Task RankAndCountAsync(List<Corridor> corridors, ExploredGraph explored)
    {
        _steps = new PathSteps(explored.Matcher, explored.Edges, graph.Terms);
        var ranking = await rankings.PrepareAsync(corridors, explored, _steps);
        Budget.Stage = "ranking";
        foreach (var corridor in corridors.OrderBy(corridor => corridor.MinLength))
        {
            Rank(corridor, ranking);
        }

        if (request.Counts && Budget.Complete)
        {
            _total = corridors.Aggregate(BigInteger.Zero, (sum, corridor) =>
                sum + PathCounter.Count(corridor, Budget)
            );
        }
    }

    private void Rank(Corridor corridor, Ranking ranking)
    {
        PathRanker? ranker = null;
        for (var length = corridor.MinLength; length <= corridor.MaxLength; length++)
        {
            var hasEnoughShorter =
                ranking == Ranking.ByLength && !_best.Wants(ranking.Score(0, length), length, []);
            if (hasEnoughShorter)
            {
                return;
            }

            ranker ??= new PathRanker(corridor, ranking, Budget);
            ranker.Search(length, _best);
        }
    }
}
