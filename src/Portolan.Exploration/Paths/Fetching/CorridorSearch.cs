using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>Searches outwards, an edge at a time, until it holds the corridors of all the paths that a request can want.</summary>
internal sealed class CorridorSearch(RegionWalker walker, PathRequest request, ExploredGraph explored)
{
    private readonly ShortestPaths _shortest = new(request, walker.Graph);

    private PathRequest? _narrowed;
    private List<Corridor>? _enough;

    /// <summary>The request, less the starts and ends that have all their shortest paths.</summary>
    private PathRequest Open => _narrowed ?? request;

    private Budget Budget => walker.Graph.Budget;

    private bool MayStopEarly =>
        request.Mode == PathMode.Shortest ? request.Ends is not FreeEnds : request.StopsAtLimit;

    /// <summary>Fetches edges. If it is stopped, <see cref="CorridorsAsync"/> makes do with those that it has.</summary>
    public async Task ExploreAsync()
    {
        var search = await StartAsync();
        while (search.Covered < request.MaxLength && HasPairs())
        {
            await search.GrowAsync();
            await explored.DiscoverEndsAsync(request.Ends, search.TakeAccepted());
            if (!ShouldLook(search))
            {
                continue;
            }

            var corridors = await CorridorsUpToAsync(search.Covered);
            if (AreEnough(corridors))
            {
                _enough = corridors;
                return;
            }

            // The links that are known cost no second request, and the ends that are done no longer widen the search.
            if (request.Mode == PathMode.Shortest && _shortest.Narrow(Open) is { } narrower)
            {
                _narrowed = narrower;
                search = await StartAsync();
            }
        }
    }

    /// <summary>Corridors that share no path, and together hold all that the request can want.</summary>
    public async Task<List<Corridor>> CorridorsAsync() =>
        _enough ?? await CorridorsUpToAsync(request.MaxLength);

    private bool HasPairs() =>
        Open.Ends is not ListedEnds listed || Open.Starts.Any(start => listed.Of(start).Any());

    private async Task<TwoEndedSearch> StartAsync()
    {
        var search = new TwoEndedSearch(walker, Open, explored.Found)
        {
            HasTwoSides = await SidePlan.HasTwoSidesAsync(Open, walker.Graph),
            MayStopEarly = MayStopEarly,
        };
        await search.StartAsync();
        return search;
    }

    private bool ShouldLook(TwoEndedSearch search)
    {
        var mayHavePaths = search.Covered >= request.MinLength && (search.Met || explored.HasDiscoveredEnds);
        var isMidway = search.Covered > _shortest.Covered && search.Covered < request.MaxLength;
        return MayStopEarly && mayHavePaths && isMidway && explored.IsWorthAnotherLook;
    }

    private async Task<List<Corridor>> CorridorsUpToAsync(int length)
    {
        var corridors = await explored.CorridorsAsync(Open, length, Budget);
        if (request.Mode != PathMode.Shortest)
        {
            return corridors;
        }

        _shortest.Add(corridors, length);
        return _shortest.Corridors;
    }

    private bool AreEnough(List<Corridor> corridors)
    {
        if (request.Mode == PathMode.Shortest && _shortest.IsComplete)
        {
            return true;
        }

        return request.StopsAtLimit && PathCounter.HasAtLeast(corridors, request.Limit, Budget);
    }
}
