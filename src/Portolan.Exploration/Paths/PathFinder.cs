using System.Numerics;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

internal sealed record PathRequest(int From, int To, PathRule Rule)
{
    public int MinLength { get; init; }

    public int MaxLength { get; init; }

    public int Limit { get; init; }

    public bool OnlyShortest { get; init; }

    public bool Counts { get; init; }

    /// <summary>Whether a shorter path always beats a longer one, so that the search can stop once it has enough.</summary>
    public bool IsByLength { get; init; }
}

/// <summary>Fetches what paths can use, narrows that to their corridor, and ranks and counts within it.</summary>
internal sealed class PathFinder(GraphView graph, PathRequest request)
{
    private const int FewLinks = 5_000;

    private readonly RegionWalker _walker = new(graph);
    private RuleMatcher _matcher = null!;
    private int _minLength = request.MinLength;

    public PathRequest Request => request;

    public IReadOnlySet<Triple> Explored { get; private set; } = new HashSet<Triple>();

    public KnownEdges Edges { get; private set; } = null!;

    /// <summary>Null unless it was asked for, and the search ran to its end.</summary>
    public BigInteger? Total { get; private set; }

    private Budget Budget => graph.Budget;

    public async Task<ScoredPath[]> FindAsync(Func<Corridor, Task<Ranking>> prepare)
    {
        Budget.Stage = "paths";
        var search = new TwoEndedSearch(
            _walker,
            request.Rule,
            request.From,
            request.To,
            request.MaxLength,
            FewLinks
        )
        {
            ForwardOnly = await graph.IdentifyAsync() == Engine.LinkedData,
        };
        Explored = search.Triples;
        var length = request.MaxLength;
        BestPaths? best = null;
        await Budget.AttemptAsync(async () => length = await ExploreAsync(search));
        await Budget.AttemptAsync(async () =>
        {
            var corridor = await CorridorAsync(length);
            var ranking = await prepare(corridor);
            Budget.Stage = "ranking";
            best = new BestPaths(corridor, request.Limit, Budget);
            Rank(corridor, ranking, best, stopsWhenFull: ranking == Ranking.ByLength);
            if (request.Counts && Budget.Complete)
            {
                Total = PathCounter.Count(corridor, _minLength, Budget);
            }
        });
        return best?.Sorted() ?? [];
    }

    /// <summary>For each step of a path, the triples that it may use.</summary>
    public Triple[][] Steps(int[] path) =>
        [
            .. _matcher
                .Steps(path, Edges)
                .Select((arcs, i) => Answer.SortEdges(arcs.Select(arc => arc.From(path[i])), graph.Terms)),
        ];

    /// <returns>The length past which no path matters.</returns>
    private async Task<int> ExploreAsync(TwoEndedSearch search)
    {
        await search.StartAsync();
        var enough = EnoughPaths();
        while (search.Covered < request.MaxLength && request.From != request.To)
        {
            await search.GrowAsync();
            var mayHavePaths =
                search.Covered >= _minLength && (search.Met || search.Covered >= request.MaxLength);
            if (enough == 0 || !mayHavePaths)
            {
                continue;
            }

            var corridor = await CorridorAsync(Math.Min(search.Covered, request.MaxLength));
            var found = new BestPaths(corridor, enough, Budget);
            Rank(corridor, Ranking.ByLength, found, stopsWhenFull: true);
            if (!found.IsFull)
            {
                continue;
            }

            var longest = found.Sorted()[^1].Length;
            if (request.OnlyShortest)
            {
                _minLength = longest;
            }

            return longest;
        }

        return request.MaxLength;
    }

    /// <summary>How many short paths let the search stop early, or 0 if it must cover every length.</summary>
    private int EnoughPaths()
    {
        if (request.OnlyShortest)
        {
            return 1;
        }

        return request is { IsByLength: true, Counts: false } ? request.Limit : 0;
    }

    private Task<Corridor> CorridorAsync(int length)
    {
        Edges = new KnownEdges(Explored, graph.Terms);
        _matcher = new RuleMatcher(request.Rule, graph);
        return new CorridorBuilder(_walker, Edges, _matcher, Math.Min(length, Explored.Count)).BuildAsync(
            new HashSet<int> { request.From },
            new HashSet<int> { request.To }
        );
    }

    private void Rank(Corridor corridor, Ranking ranking, BestPaths best, bool stopsWhenFull)
    {
        var ranker = new PathRanker(corridor, ranking, Budget);
        for (var length = _minLength; length <= corridor.MaxLength; length++)
        {
            if (stopsWhenFull && best.IsFull)
            {
                return;
            }

            ranker.Search(length, best);
        }
    }
}
