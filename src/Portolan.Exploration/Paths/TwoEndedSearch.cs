using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>
/// Fetches every triple that a path between two nodes can use. It grows the cheaper side, and crosses the last edge by a
/// join, so the links of a hub are fetched only if the other side would cost more.
/// </summary>
internal sealed class TwoEndedSearch
{
    // One round trip is worth fetching a few times more links than the least that would do.
    private const int Tolerance = 4;

    // A source cannot name more targets than this in a join, and fetches all the links of the other side instead.
    private const int MostJoinTargets = 250;

    private readonly SearchSide _forward;
    private readonly SearchSide _backward;
    private readonly int _maxLength;
    private readonly int _fewLinks;
    private bool _joined;

    /// <param name="fewLinks">So many links are cheaper to fetch than to avoid.</param>
    public TwoEndedSearch(RegionWalker walker, PathRule rule, int from, int to, int maxLength, int fewLinks)
    {
        _forward = new SearchSide(walker, rule, from, to, Triples);
        _backward = new SearchSide(walker, rule.Reversed(walker.Graph.Terms[from]), to, from, Triples);
        _maxLength = maxLength;
        _fewLinks = fewLinks;
    }

    public HashSet<Triple> Triples { get; } = [];

    /// <summary>For a source that cannot step back from the end.</summary>
    public bool ForwardOnly { get; init; }

    /// <summary>Every path of up to this many edges is among <see cref="Triples"/>.</summary>
    public int Covered => IsExhausted ? _maxLength : _forward.Depth + _backward.Depth;

    /// <summary>Whether the sides share a node. Until they do, no path is as short as <see cref="Covered"/>.</summary>
    public bool Met => _forward.Reached.Overlaps(_backward.Reached);

    private bool IsExhausted => _joined || _forward.Frontier.Count == 0 || _backward.Frontier.Count == 0;

    public async Task StartAsync()
    {
        await Task.WhenAll(_forward.StartAsync(), _backward.StartAsync());

        // Two rings from each end cover four edges. Further ones are seldom small, and may never be needed.
        if (_maxLength > 2 && !ForwardOnly)
        {
            await Task.WhenAll(_forward.LookAheadAsync(2), _backward.LookAheadAsync(2));
        }
    }

    /// <summary>Raises <see cref="Covered"/> by one or two.</summary>
    public async Task GrowAsync()
    {
        if (ForwardOnly)
        {
            await _forward.GrowAsync();
            return;
        }

        var isForwardNarrow = _forward.Frontier.Count <= _backward.Frontier.Count;
        var narrow = isForwardNarrow ? _forward : _backward;
        var wide = isForwardNarrow ? _backward : _forward;
        if (await IsCheaperThanNamingAsync(narrow, wide))
        {
            await narrow.GrowAsync();
        }
        else if (Covered == _maxLength - 1)
        {
            await JoinAsync(narrow, wide);
        }
        else
        {
            await GrowCheaperAsync(narrow, wide);
        }
    }

    /// <summary>Merely naming the nodes of a wide frontier to the source can cost more than the links of the narrow one.</summary>
    private async Task<bool> IsCheaperThanNamingAsync(SearchSide narrow, SearchSide wide) =>
        wide.Frontier.Count > _fewLinks
        && await narrow.CostAsync(_fewLinks) <= (long)Tolerance * wide.Frontier.Count;

    private async Task JoinAsync(SearchSide narrow, SearchSide wide)
    {
        var wouldOpenHub =
            wide.Frontier.Count > MostJoinTargets
            && await narrow.CostAsync(_fewLinks) > Math.Max(_fewLinks, (long)Tolerance * wide.Frontier.Count);
        if (wouldOpenHub && await IsCheaperFromAsync(wide, narrow))
        {
            await wide.JoinAsync(narrow);
        }
        else
        {
            await narrow.JoinAsync(wide);
        }

        _joined = true;
    }

    private async Task<bool> IsCheaperFromAsync(SearchSide wide, SearchSide narrow) =>
        narrow.Frontier.Count <= MostJoinTargets
        || await wide.CostAsync(_fewLinks) < await narrow.CostAsync(_fewLinks);

    private async Task GrowCheaperAsync(SearchSide narrow, SearchSide wide)
    {
        var costs = await Task.WhenAll(narrow.CostAsync(_fewLinks), wide.CostAsync(_fewLinks));
        var areAlike = costs.Max() <= Math.Max(_fewLinks, Tolerance * costs.Min());
        if (areAlike)
        {
            await Task.WhenAll(narrow.GrowAsync(), wide.GrowAsync());
            return;
        }

        var cheaper = costs[0] <= costs[1] ? narrow : wide;
        await cheaper.GrowAsync();
    }
}
