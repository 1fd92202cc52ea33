using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>
/// Fetches edges by cost from both ends, until the cheapest paths among them are proven the cheapest of all. A path with an
/// edge that neither side has fetched costs at least the sum of the sides' radii.
/// </summary>
internal sealed class CheapestSearch
{
    // A guess, by which no more nodes are counted in a round than are likely to be fetched.
    private const int LinksPerLabel = 8;
    private const decimal Unbounded = decimal.MaxValue;

    // Once there are enough paths, they are looked for again when the edges have grown by this much, to lower the bound.
    private const double GrowthBetweenLooks = 1.5;

    private readonly RegionWalker _walker;
    private readonly PathRequest _request;
    private readonly ExploredGraph _explored;
    private readonly EdgeWeights _weights;
    private readonly CostSide _forward;
    private readonly CostSide _backward;
    private CostSide[] _sides = [];
    private FoundPath[] _cheapest = [];
    private int _edgesAtLastLook;
    private bool _haveMet;

    public CheapestSearch(GraphView graph, PathRequest request)
    {
        _walker = new RegionWalker(graph);
        _request = request;
        _explored = new ExploredGraph(_walker, request.Rule);
        _weights = new EdgeWeights(_walker, request.Rule);
        var plan = SidePlan.Forward(request);
        _forward = new CostSide(_walker, plan);
        _backward = new CostSide(_walker, plan.Reversed(graph.Terms));
    }

    private Budget Budget => _walker.Graph.Budget;

    /// <summary>No path that costs more than this is wanted.</summary>
    private decimal Bound => _cheapest.Length < _request.Limit ? Unbounded : _cheapest[^1].Cost!.Value;

    /// <summary>The links that a side may fetch in one round. It grows with the search, so a hub waits until it is the cheaper way on.</summary>
    private int Allowance => Math.Max(TwoEndedSearch.FewLinks, _explored.Found.Count / 2);

    public async Task<PathResult> FindAsync()
    {
        Budget.Stage = "paths";
        var hasPairs =
            _request.Ends is not ListedEnds listed || _request.Starts.Any(start => listed.Of(start).Any());
        if (_request.Limit > 0 && hasPairs)
        {
            await Budget.AttemptAsync(ExploreAsync);
            await Budget.AttemptAsync(LookForPathsAsync);
        }

        return new PathResult(_cheapest);
    }

    /// <summary>The first labels of a band whose links, with a share for naming each node, stay within the allowance.</summary>
    private static LabelPlan[] Affordable(LabelPlan[] band, long allowance)
    {
        var count = 0;
        while (count < band.Length && band[count].Effort < allowance)
        {
            allowance -= band[count].Effort + 1;
            count++;
        }

        return band[..count];
    }

    private async Task ExploreAsync()
    {
        _sides = await SidePlan.HasTwoSidesAsync(_request, _walker.Graph)
            ? [_forward, _backward]
            : [_forward];
        while (!IsProven())
        {
            var bands = await ChooseBandsAsync();
            var outcomes = await Task.WhenAll(
                _sides.Zip(bands, (side, band) => side.FetchAsync(band, _explored.Found))
            );
            foreach (var (side, fetched) in _sides.Zip(outcomes))
            {
                side.Advance(fetched, _weights);
            }

            await NoteArrivalsAsync();
            if (ShouldLook())
            {
                await LookForPathsAsync();
            }
        }
    }

    private bool IsProven()
    {
        DropLabelsThatAreTooDeep();
        return Array.Exists(_sides, side => side.IsExhausted) || _sides.Sum(side => side.Radius) >= Bound;
    }

    private void DropLabelsThatAreTooDeep()
    {
        if (_request.MaxLength == PathRequest.AnyLength || Array.Exists(_sides, side => side.IsExhausted))
        {
            return;
        }

        // A label at the greatest length has no edge left to take, but may still have a test to pass.
        var depths = Array.ConvertAll(_sides, side => side.Depth);
        var spare = _request.KnownEnds is null && _request.Rule.Tests.Any() ? 1L : 0L;
        foreach (var (side, depth) in _sides.Zip(depths))
        {
            var otherDepth = depths.Sum() - depth;
            side.Labels.Open.RemoveWhere(label => label.Length + otherDepth >= _request.MaxLength + spare);
        }
    }

    /// <summary>For each side, the labels to fetch next. At least one side has some.</summary>
    private async Task<LabelPlan[][]> ChooseBandsAsync()
    {
        var size = Allowance / LinksPerLabel;
        var bands = await Task.WhenAll(_sides.Select(side => side.PlanBandAsync(size, BoundOf(side))));

        // Where each side stands before a hub, the smaller one is opened.
        var allowance = Math.Max(Allowance, bands.Min(band => band[0].Effort) + 1);
        return Array.ConvertAll(bands, band => Affordable(band, allowance));
    }

    /// <summary>The radius at which this side alone would finish the proof.</summary>
    private decimal BoundOf(CostSide side) =>
        Bound == Unbounded
            ? Unbounded
            : Bound - _sides.Where(other => other != side).Sum(other => other.Radius);

    private async Task NoteArrivalsAsync()
    {
        var accepted = _forward.Labels.Newest.Where(_forward.Accepts).Select(label => label.Node);
        await _explored.DiscoverEndsAsync(_request.Ends, [.. accepted]);
        _haveMet =
            _haveMet
            || _explored.HasDiscoveredEnds
            || Touches(_forward, _backward)
            || Touches(_backward, _forward);
        _forward.Labels.Newest.Clear();
        _backward.Labels.Newest.Clear();

        static bool Touches(CostSide side, CostSide other) =>
            side.HasTouchedGoal || side.Labels.Newest.Exists(label => other.Labels.HasReached(label.Node));
    }

    private bool ShouldLook()
    {
        if (Bound == Unbounded)
        {
            return _haveMet && _explored.IsWorthAnotherLook;
        }

        return _explored.Found.Count >= _edgesAtLastLook * GrowthBetweenLooks;
    }

    private async Task LookForPathsAsync()
    {
        if (_edgesAtLastLook == _explored.Found.Count)
        {
            return;
        }

        _edgesAtLastLook = _explored.Found.Count;
        using var scratch = Budget.Part(Budget.Limits);
        var corridors = await _explored.CorridorsAsync(_request, _request.MaxLength, scratch);
        var pricer = new PathPricer(_explored.Matcher, _explored.Edges, _weights, _walker.Graph.Terms);
        var byNodes = Comparer<int[]>.Create(
            (left, right) => BestPaths.CompareNodes(left, right, _walker.Graph.Terms)
        );
        _cheapest =
        [
            .. corridors
                .SelectMany(corridor =>
                    new CheapestPaths(corridor, pricer, scratch).InOrder().Take(_request.Limit)
                )
                .OrderBy(path => (path.Cost, path.Length))
                .ThenBy(path => path.Nodes, byNodes)
                .Take(_request.Limit),
        ];
    }
}
