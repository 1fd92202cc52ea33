using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>One end of a search for cheapest paths: Dijkstra's algorithm, for a band of costs at a time.</summary>
internal sealed class CostSide
{
    private const int BytesPerMove = 32;

    private readonly RegionWalker _walker;
    private readonly SidePlan _plan;
    private readonly Dictionary<Stance, Onward> _onward = [];

    public CostSide(RegionWalker walker, SidePlan plan)
    {
        _walker = walker;
        _plan = plan;
        Labels = new CostLabels(walker);
        foreach (var origin in plan.Origins)
        {
            Labels.Offer(Labels.At(origin, plan.Rule.Start), cost: 0, length: 0);
        }
    }

    public CostLabels Labels { get; }

    /// <summary>Every walk that costs less has had the links of its last node fetched.</summary>
    public decimal Radius => Labels.Open.Min(label => label.Cost);

    /// <summary>Likewise, every walk with fewer edges.</summary>
    public int Depth => Labels.Open.Min(label => label.Length);

    public bool IsExhausted => Labels.Open.Count == 0;

    public bool Accepts(CostLabel label) => OnwardOf(label.Stance).Accepts;

    /// <summary>Whether a fetched link leads to a goal that walks stop at, and that so has no label.</summary>
    public bool HasTouchedGoal { get; private set; }

    /// <summary>The cheapest open labels that cost less than the bound, in order.</summary>
    public CostLabel[] Band(int size, decimal bound)
    {
        var byId = Comparer<int>.Create(_walker.Graph.Terms.Compare);
        var candidates = Labels.Open.Where(label => label.Cost < bound);
        return [.. candidates.OrderBy(label => label.Cost).ThenBy(label => label.Node, byId).Take(size)];
    }

    /// <summary>For each label, about how many links <see cref="FetchAsync"/> would read.</summary>
    public async Task<long[]> EstimateAsync(CostLabel[] band)
    {
        var counts = await AskAsync(
            band,
            onward => onward.Steps.Select(step => step.Move),
            (nodes, move) => _walker.Steps.EstimateEachAsync(nodes, move, TwoEndedSearch.FewLinks)
        );
        return Array.ConvertAll(band, label =>
            OnwardOf(label.Stance).Steps.Sum(step => counts[step.Move][label.Node])
        );
    }

    /// <summary>Fetches where the labels lead.</summary>
    public async Task<Outcomes> FetchAsync(CostLabel[] band, FoundEdges found)
    {
        var links = await AskAsync(band, onward => onward.Steps.Select(step => step.Move), FollowAsync);
        var verdicts = await AskAsync(
            band,
            onward => onward.Tests.Select(stay => stay.Test),
            (nodes, test) => _walker.TestAsync(test, nodes)
        );
        return new Outcomes(band, links, verdicts);

        async Task<Link[][]> FollowAsync(int[] nodes, IStepMove move)
        {
            var followed = await _walker.Steps.FollowAsync(nodes, move);
            found.Add(move, nodes, followed);
            return followed;
        }
    }

    public void Advance(Outcomes outcomes, EdgeWeights weights)
    {
        foreach (var label in outcomes.Band)
        {
            CostMove[] moves = [.. EdgesFrom(label, outcomes, weights), .. PassedTests(label, outcomes)];
            _walker.Graph.Budget.Hold((long)BytesPerMove * moves.Length);
            Labels.Close(label, moves);
        }

        Labels.Propagate(_walker.Graph.Budget);
    }

    private IEnumerable<CostMove> EdgesFrom(CostLabel label, Outcomes outcomes, EdgeWeights weights)
    {
        foreach (var (move, next) in OnwardOf(label.Stance).Steps)
        {
            foreach (var link in outcomes.Links[move][label.Node])
            {
                if (_plan.StopsAt(link.Node))
                {
                    HasTouchedGoal |= _plan.Goals.Contains(link.Node);
                    continue;
                }

                var arc = new Arc(link.Node, link.Predicate, move.Direction, Arc.PatternOf(move));
                yield return new CostMove(Labels.At(link.Node, next), weights.Of(label.Node, arc), Length: 1);
            }
        }
    }

    private IEnumerable<CostMove> PassedTests(CostLabel label, Outcomes outcomes) =>
        from stay in OnwardOf(label.Stance).Tests
        where outcomes.Verdicts[stay.Test][label.Node]
        select new CostMove(Labels.At(label.Node, stay.Next), Weight: 0, Length: 0);

    /// <summary>Asks each distinct question once, for all the nodes whose stances have it.</summary>
    private async Task<Dictionary<TQuestion, Dictionary<int, TAnswer>>> AskAsync<TQuestion, TAnswer>(
        CostLabel[] band,
        Func<Onward, IEnumerable<TQuestion>> questionsOf,
        Func<int[], TQuestion, Task<TAnswer[]>> ask
    )
        where TQuestion : notnull
    {
        var groups =
            from label in band
            from question in questionsOf(OnwardOf(label.Stance))
            group label.Node by question;
        var replies = groups.Select(async group =>
        {
            int[] nodes = [.. group.Distinct()];
            return (group.Key, nodes.Zip(await ask(nodes, group.Key)).ToDictionary());
        });
        return (await Task.WhenAll(replies)).ToDictionary();
    }

    private Onward OnwardOf(Stance stance)
    {
        if (!_onward.TryGetValue(stance, out var onward))
        {
            var rule = _plan.Rule;
            var free = rule.Closure([stance], passes: _ => false);
            var tests = free.SelectMany(rule.Stays).Where(stay => stay.Test is not null);
            onward = new Onward(
                [.. free.SelectMany(rule.Steps).Distinct()],
                [.. tests.Select(stay => (stay.Test!, stay.Next))],
                free.Any(rule.Accepts)
            );
            _onward[stance] = onward;
        }

        return onward;
    }

    /// <summary>What the source said of a band, by question and node.</summary>
    internal sealed record Outcomes(
        CostLabel[] Band,
        Dictionary<IStepMove, Dictionary<int, Link[]>> Links,
        Dictionary<NodeTest, Dictionary<int, bool>> Verdicts
    );

    /// <summary>What a walk can do from a stance, and from those that are free from there.</summary>
    private sealed record Onward(
        (IStepMove Move, Stance Next)[] Steps,
        (NodeTest Test, Stance Next)[] Tests,
        bool Accepts
    );
}
