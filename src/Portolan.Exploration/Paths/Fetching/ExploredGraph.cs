using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>What one search has learned so far: the edges that it fetched, and the ends that it discovered.</summary>
internal sealed class ExploredGraph(RegionWalker walker, PathRule rule)
{
    // After so many looks, a search that creeps along a long way looks again only when it has grown by a good share.
    private const int EagerLooks = 32;
    private const double GrowthBetweenLooks = 1.125;

    private readonly HashSet<int> _discoveredEnds = [];
    private KnownEdges? _edges;
    private int _looks;

    public FoundEdges Found { get; } = new();

    public RuleMatcher Matcher { get; } = new(rule, walker.Graph);

    /// <summary>The edges, as of the last call of <see cref="CorridorsAsync"/>.</summary>
    public KnownEdges Edges => _edges ?? throw new InvalidOperationException("No corridor has been built.");

    public bool HasDiscoveredEnds => _discoveredEnds.Count > 0;

    /// <summary>Whether enough is new to look for paths again, which takes time in proportion to all that is known.</summary>
    public bool IsWorthAnotherLook => _looks < EagerLooks || Found.Count >= Edges.Count * GrowthBetweenLooks;

    /// <summary>Notes which of the nodes, where the rule has accepted a walk, are ends that the request did not list.</summary>
    public async Task DiscoverEndsAsync(PathEnds ends, int[] accepted)
    {
        if (ends is TestedEnds tested)
        {
            _discoveredEnds.UnionWith(await walker.PassingAsync(tested.Test, accepted));
        }
        else if (ends is FreeEnds)
        {
            _discoveredEnds.UnionWith(accepted);
        }
    }

    /// <summary>The corridors of the request's paths of up to that length: one for all pairs, or one for each start's cycles.</summary>
    /// <param name="memory">Is charged for the corridors.</param>
    public async Task<List<Corridor>> CorridorsAsync(PathRequest request, int maxLength, Budget memory)
    {
        _looks++;
        _edges = new KnownEdges(Found.ByPattern, walker.Graph.Terms);
        if (request.Ends is not Cycles)
        {
            return [await NewBuilder().BuildAsync(request.Starts, request.KnownEnds ?? _discoveredEnds)];
        }

        List<Corridor> corridors = [];
        foreach (var start in request.Starts)
        {
            corridors.Add(await NewBuilder().BuildCyclesAsync(start));
        }

        return corridors;

        CorridorBuilder NewBuilder() =>
            new(walker, Edges, Matcher, maxLength) { MinLength = request.MinLength, Budget = memory };
    }
}
