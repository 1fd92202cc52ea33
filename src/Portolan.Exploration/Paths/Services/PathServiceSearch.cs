using Portolan.Exploration.Regions;
using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.PathSearch;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Exploration.Paths;

/// <summary>Answers one block of GraphDB's or QLever's path search, for as many batches of solutions as come to it.</summary>
internal sealed class PathServiceSearch
{
    private const int Unbound = IGraphSource.Unbound;

    private readonly PathService _service;
    private readonly RegionWalker _walker;
    private readonly ServiceEdges _edges;
    private readonly ServiceRows _rows;

    public PathServiceSearch(GraphView graph, PathService service)
    {
        _service = service;
        _walker = new RegionWalker(graph);
        _edges = new ServiceEdges(_walker, service);
        _rows = new ServiceRows(service, _edges.Details, graph.Terms);
    }

    private GraphView Graph => _walker.Graph;

    /// <summary>Fetches all that the paths need. The solutions are made as they are read.</summary>
    /// <param name="given">Distinct, and all with the same ends bound.</param>
    public async Task<IEnumerable<int[]>> RunAsync(IReadOnlyList<GivenEnds> given)
    {
        var sources = NodesOf(_service.Sources, given.Select(ends => ends.Source));
        var targets = NodesOf(_service.Targets, given.Select(ends => ends.Target));
        var pairs = PairsOf(sources, targets, given);
        if (sources.Count == 0 && targets.Count == 0)
        {
            sources = await EverySourceAsync();
        }

        // Without sources, the search walks back from the targets.
        var isBackward = sources.Count == 0;
        var request = RequestOf(isBackward ? targets : sources, isBackward ? [] : targets, pairs, isBackward);
        var explored = new ExploredGraph(_walker, request.Rule);
        var search = new CorridorSearch(_walker, request, explored);
        await search.ExploreAsync();
        var corridors = await search.CorridorsAsync();

        var walks = new ServiceWalks(explored, _edges, request, Graph.Budget)
        {
            PathsPerPair = _service.PathsPerPair,
        };
        var paths =
            _service.Algorithm == PathAlgorithm.Distance
                ? corridors.SelectMany(corridor => walks.Of(corridor).Take(1))
                : corridors.SelectMany(walks.Of);
        return _rows.Of(isBackward ? paths.Select(path => path.Reversed()) : paths, given[0]);
    }

    private List<int> NodesOf(IReadOnlyList<VarOrTerm> ends, IEnumerable<int> given)
    {
        if (ends is [Variable])
        {
            return [.. given.Where(node => node != Unbound).Distinct()];
        }

        return [.. ends.Cast<Constant>().Select(end => Graph.Terms.Intern(end.Term))];
    }

    /// <summary>The targets of each source, or null if each source goes with every target.</summary>
    private ILookup<int, int>? PairsOf(List<int> sources, List<int> targets, IReadOnlyList<GivenEnds> given)
    {
        var areBothGiven = given[0].Source != Unbound && given[0].Target != Unbound;
        var areTwoLists = !areBothGiven || given.Count == (long)sources.Count * targets.Count;
        if (_service.IsPairwise && areTwoLists && sources.Count == targets.Count)
        {
            return sources.Zip(targets).Distinct().ToLookup(pair => pair.First, pair => pair.Second);
        }

        return areBothGiven ? given.ToLookup(ends => ends.Source, ends => ends.Target) : null;
    }

    private async Task<List<int>> EverySourceAsync()
    {
        if (_service.Vendor != Engine.QLever)
        {
            throw PortolanException.BadRequest(
                "A path search needs path:sourceNode or path:destinationNode to be a term, or a variable that is bound outside it."
            );
        }

        var query = new PatternQuery(Graph, _edges.Pattern!, Direction.Out, await Graph.IdentifyAsync());
        return [.. await query.OriginsAsync()];
    }

    private PathRequest RequestOf(List<int> starts, List<int> ends, ILookup<int, int>? pairs, bool isBackward)
    {
        var heading = isBackward ? Direction.In : Direction.Out;
        var rule = PathRule.Of(
            Graph,
            PathRule.AnyWalkOf(_edges.Step),
            _service.IsUndirected ? null : heading
        );
        PathEnds pathEnds =
            ends.Count == 0 ? new FreeEnds() : new ListedEnds(ends.ToHashSet()) { ByStart = pairs };
        var wantsShortest = _service.Algorithm is PathAlgorithm.ShortestPaths or PathAlgorithm.Distance;
        return new PathRequest(
            starts.ToHashSet(),
            _service.Algorithm == PathAlgorithm.Cycles ? new Cycles() : pathEnds,
            rule
        )
        {
            Mode = wantsShortest ? PathMode.Shortest : PathMode.All,
            MinLength = _service.MinLength,
            MaxLength = _service.MaxLength ?? PathRequest.AnyLength,
        };
    }
}
