using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>What fetching a label takes.</summary>
/// <param name="Steps">The steps to take now.</param>
/// <param name="Deferred">The slices of hubs that wait until the search has come to their weights.</param>
/// <param name="Effort">About how many links the steps bring, or as much work for the source.</param>
internal sealed record LabelPlan(
    CostLabel Label,
    (IStepMove Move, Stance Next)[] Steps,
    HubSlice[] Deferred,
    long Effort
);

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

    /// <summary>Every edge whose middle a walk reaches for less has been fetched.</summary>
    public decimal Radius => Labels.Open.Min(label => label.Cost);

    /// <summary>Every walk with fewer edges has had the links of its last node fetched.</summary>
    public int Depth => Labels.Open.Min(label => label.Length);

    public bool IsExhausted => Labels.Open.Count == 0;

    /// <summary>Whether a fetched link leads to a goal that walks stop at, and that so has no label.</summary>
    public bool HasTouchedGoal { get; private set; }

    public bool Accepts(CostLabel label) => OnwardOf(label.Stance).Accepts;

    /// <summary>Plans the cheapest open labels that cost less than the bound, in order.</summary>
    public async Task<LabelPlan[]> PlanBandAsync(int size, decimal bound)
    {
        var byId = Comparer<int>.Create(_walker.Graph.Terms.Compare);

        // Around a hub lie other hubs, which are costly even to count, so a band ends where a hub's next slice begins.
        var nextSlice = Labels.Open.Min(label => label.Cost + label.Slice?.Width) ?? bound;
        var candidates = Labels.Open.Where(label => label.Cost < bound && label.Cost < nextSlice);
        CostLabel[] band =
        [
            .. candidates.OrderBy(label => label.Cost).ThenBy(label => label.Node, byId).Take(size),
        ];
        var counts = await AskAsync(
            from label in band
            where label.Slice is null
            from step in OnwardOf(label.Stance).Steps
            select (step.Move, label.Node),
            (nodes, move) => _walker.Steps.EstimateEachAsync(nodes, move, TwoEndedSearch.FewLinks)
        );
        return Array.ConvertAll(band, label =>
            label.Slice is { } slice ? PlanSlice(label, slice) : PlanNode(label, counts)
        );
    }

    /// <summary>Fetches where the labels lead.</summary>
    public async Task<Outcomes> FetchAsync(LabelPlan[] band, FoundEdges found)
    {
        var links = await AskAsync(
            from plan in band
            from step in plan.Steps
            select (step.Move, plan.Label.Node),
            FollowAsync
        );
        var verdicts = await AskAsync(
            from plan in band
            from stay in TestsAt(plan.Label)
            select (stay.Test, plan.Label.Node),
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
        foreach (var plan in outcomes.Band)
        {
            CostMove[] moves =
            [
                .. Edges(plan, outcomes, weights),
                .. PassedTests(plan.Label, outcomes),
                .. Slices(plan),
            ];
            _walker.Graph.Budget.Hold((long)BytesPerMove * moves.Length);
            Labels.Close(plan.Label, moves);
        }

        Labels.Propagate(_walker.Graph.Budget);
    }

    /// <summary>Asks each distinct question once, for all the nodes that have it.</summary>
    private static async Task<Dictionary<TQuestion, Dictionary<int, TAnswer>>> AskAsync<TQuestion, TAnswer>(
        IEnumerable<(TQuestion Question, int Node)> questions,
        Func<int[], TQuestion, Task<TAnswer[]>> ask
    )
        where TQuestion : notnull
    {
        var replies = questions
            .GroupBy(each => each.Question, each => each.Node)
            .Select(async group =>
            {
                int[] nodes = [.. group.Distinct()];
                return (group.Key, nodes.Zip(await ask(nodes, group.Key)).ToDictionary());
            });
        return (await Task.WhenAll(replies)).ToDictionary();
    }

    private static LabelPlan PlanSlice(CostLabel label, HubSlice slice) =>
        new(label, [(slice.Move, slice.Next)], slice.Following is { } rest ? [rest] : [], slice.Effort);

    private static IEnumerable<CostMove> Slices(LabelPlan plan) =>
        from slice in plan.Deferred
        let label = new CostLabel(plan.Label.Node, plan.Label.Stance) { Slice = slice }
        select new CostMove(label, slice.Offset - plan.Label.Offset, Length: 0);

    private LabelPlan PlanNode(CostLabel label, Dictionary<IStepMove, Dictionary<int, long>> counts)
    {
        List<(IStepMove Move, Stance Next)> steps = [];
        List<HubSlice> deferred = [];
        foreach (var (move, next) in OnwardOf(label.Stance).Steps)
        {
            if (
                move is PatternMove step
                && _walker.Steps.LinksOf(step.Pattern).Estimates.HubAt(label.Node, step.Direction) is { } hub
            )
            {
                deferred.Add(new HubSlice(step, next, hub, from: null));
            }
            else
            {
                steps.Add((move, next));
            }
        }

        return new LabelPlan(
            label,
            [.. steps],
            [.. deferred],
            steps.Sum(step => counts[step.Move][label.Node])
        );
    }

    private IEnumerable<CostMove> Edges(LabelPlan plan, Outcomes outcomes, EdgeWeights weights)
    {
        var label = plan.Label;
        foreach (var (move, next) in plan.Steps)
        {
            foreach (var link in outcomes.Links[move][label.Node])
            {
                if (_plan.StopsAt(link.Node))
                {
                    HasTouchedGoal |= _plan.Goals.Contains(link.Node);
                    continue;
                }

                // An edge with several weights may have come in an earlier slice, and have been followed at its least.
                var weight = weights.Of(
                    label.Node,
                    new Arc(link.Node, link.Predicate, move.Direction, Arc.PatternOf(move))
                );
                yield return new CostMove(
                    Labels.At(link.Node, next),
                    Math.Max(0, weight - label.Offset),
                    Length: 1
                );
            }
        }
    }

    private IEnumerable<CostMove> PassedTests(CostLabel label, Outcomes outcomes) =>
        from stay in TestsAt(label)
        where outcomes.Verdicts[stay.Test][label.Node]
        select new CostMove(Labels.At(label.Node, stay.Next), Weight: 0, Length: 0);

    private (NodeTest Test, Stance Next)[] TestsAt(CostLabel label) =>
        label.Slice is null ? OnwardOf(label.Stance).Tests : [];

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
        LabelPlan[] Band,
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
