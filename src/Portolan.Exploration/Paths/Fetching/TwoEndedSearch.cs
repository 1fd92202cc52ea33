using Portolan.Exploration.Regions;

namespace Portolan.Exploration.Paths;

/// <summary>
/// Fetches every edge that a path between two sets of nodes can use, for all pairs at once. It grows the cheaper side, and
/// crosses the last edge by a join, so the links of a hub are fetched only if the other side would cost more.
/// </summary>
internal sealed class TwoEndedSearch
{
    /// <summary>So many links are cheaper to fetch than to avoid.</summary>
    public const int FewLinks = 5_000;

    // One round trip is worth fetching a few times more links than the least that would do.
    private const int Tolerance = 4;

    private readonly SearchSide _forward;
    private readonly SearchSide _backward;
    private readonly int _maxLength;
    private bool _isJoined;

    public TwoEndedSearch(RegionWalker walker, PathRequest request, FoundEdges found)
    {
        var plan = SidePlan.Forward(request);
        _forward = new SearchSide(walker, plan, found);
        _backward = new SearchSide(walker, plan.Reversed(walker.Graph.Terms), found);
        _maxLength = request.MaxLength;
    }

    /// <summary>Whether it may step back from the ends.</summary>
    public required bool HasTwoSides { get; init; }

    /// <summary>Whether any edge may be the last that the caller needs, so that a join is tried before a costly step.</summary>
    public required bool MayStopEarly { get; init; }

    /// <summary>Every path of up to this many edges is among the edges found.</summary>
    public int Covered => IsExhausted ? _maxLength : Depth + JoinedEdges;

    /// <summary>Whether the sides touch. Until they do, no path is as short as <see cref="Covered"/>.</summary>
    public bool Met { get; private set; }

    /// <summary>Whether a side has nowhere left to go, so that every path of any length is among the edges found.</summary>
    private bool IsExhausted =>
        _forward.Frontier.Count == 0 || (HasTwoSides && _backward.Frontier.Count == 0);

    private int JoinedEdges => _isJoined ? 1 : 0;

    private int Depth => _forward.Depth + _backward.Depth;

    /// <inheritdoc cref="SearchSide.TakeAccepted"/>
    public int[] TakeAccepted() => _forward.TakeAccepted();

    public async Task StartAsync()
    {
        await Task.WhenAll(_forward.StartAsync(), _backward.StartAsync());
        NoteMeeting();

        // Two rings from each end cover four edges. Further ones are seldom small, and may never be needed.
        if (_maxLength > 2 && HasTwoSides)
        {
            await Task.WhenAll(_forward.LookAheadAsync(2), _backward.LookAheadAsync(2));
        }
    }

    /// <summary>Raises <see cref="Covered"/>, unless a join has already done so for this step.</summary>
    public async Task GrowAsync()
    {
        if (HasTwoSides)
        {
            await GrowEitherAsync();
        }
        else
        {
            await _forward.GrowAsync();
        }

        NoteMeeting();
    }

    /// <summary>Merely naming the nodes of a wide frontier to the source can cost more than the links of the narrow one.</summary>
    private static async Task<bool> IsCheaperThanNamingAsync(SearchSide narrow, SearchSide wide) =>
        wide.Frontier.Count > FewLinks
        && await narrow.CostAsync(FewLinks) <= (long)Tolerance * wide.Frontier.Count;

    private static async Task<bool> JoinsBetterFromWideAsync(SearchSide narrow, SearchSide wide)
    {
        if (wide.Frontier.Count <= StepFollower.MostJoinTargets)
        {
            return false;
        }

        var narrowCost = await narrow.CostAsync(FewLinks);
        var wouldOpenHub = narrowCost > Math.Max(FewLinks, (long)Tolerance * wide.Frontier.Count);
        if (!wouldOpenHub)
        {
            return false;
        }

        return narrow.Frontier.Count <= StepFollower.MostJoinTargets
            || await wide.CostAsync(FewLinks) < narrowCost;
    }

    private void NoteMeeting() =>
        Met =
            Met || _backward.Reached.Overlaps(_forward.Newest) || _forward.Reached.Overlaps(_backward.Newest);

    private async Task GrowEitherAsync()
    {
        var isForwardNarrow = _forward.Frontier.Count <= _backward.Frontier.Count;
        var narrow = isForwardNarrow ? _forward : _backward;
        var wide = isForwardNarrow ? _backward : _forward;
        if (await IsCheaperThanNamingAsync(narrow, wide))
        {
            await GrowSidesAsync(narrow);
        }
        else if (Depth == _maxLength - 1 || await IsJoinWorthTryingAsync(narrow, wide))
        {
            await JoinAsync(narrow, wide);
        }
        else
        {
            await GrowCheaperAsync(narrow, wide);
        }
    }

    private async Task<bool> IsJoinWorthTryingAsync(SearchSide narrow, SearchSide wide)
    {
        if (!MayStopEarly || _isJoined || narrow.Frontier.Count > StepFollower.MostJoinTargets)
        {
            return false;
        }

        // Against a wide frontier the join names every node of it, which only a hub outweighs.
        if (wide.Frontier.Count > FewLinks)
        {
            return true;
        }

        var costs = await Task.WhenAll(narrow.CostAsync(FewLinks), wide.CostAsync(FewLinks));
        return costs.Min() > FewLinks;
    }

    private async Task JoinAsync(SearchSide narrow, SearchSide wide)
    {
        var isFromWide = await JoinsBetterFromWideAsync(narrow, wide);
        Met |= isFromWide ? await wide.JoinAsync(narrow) : await narrow.JoinAsync(wide);
        _isJoined = true;
    }

    private async Task GrowCheaperAsync(SearchSide narrow, SearchSide wide)
    {
        var costs = await Task.WhenAll(narrow.CostAsync(FewLinks), wide.CostAsync(FewLinks));
        var areBothFew = costs.Max() <= FewLinks;
        var areAlike = costs.Max() <= Tolerance * costs.Min();
        if (areBothFew || (areAlike && !MayStopEarly))
        {
            await GrowSidesAsync(narrow, wide);
            return;
        }

        await GrowSidesAsync(costs[0] <= costs[1] ? narrow : wide);
    }

    private async Task GrowSidesAsync(params SearchSide[] sides)
    {
        await Task.WhenAll(sides.Select(side => side.GrowAsync()));
        _isJoined = false;
    }
}
