using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>One end of a search for paths: a breadth-first walk of the graph and the rule together.</summary>
/// <param name="found">Takes every edge that is followed.</param>
internal sealed class SearchSide(RegionWalker walker, SidePlan plan, FoundEdges found)
{
    private const int BytesPerVisit = 32;

    private readonly Dictionary<Stance, HashSet<int>> _visited = [];
    private readonly List<int> _accepted = [];
    private Dictionary<Stance, List<int>> _frontier = [];
    private long? _cost;

    /// <summary>How many edges from the origins the frontier lies. All that is nearer has been expanded.</summary>
    public int Depth { get; private set; }

    /// <summary>The nodes of the frontier from which a walk can go on.</summary>
    public HashSet<int> Frontier { get; private set; } = [];

    public HashSet<int> Reached { get; } = [.. plan.Origins];

    /// <summary>The nodes that the last step reached for the first time.</summary>
    public List<int> Newest { get; private set; } = [.. plan.Origins];

    private GraphView Graph => walker.Graph;

    private PathRule Rule => plan.Rule;

    public Task StartAsync()
    {
        Newest.ForEach(walker.Count);
        return ArriveAsync([new Arrival(Rule.Start, Newest)]);
    }

    /// <summary>The nodes where the rule has accepted a walk since the last call.</summary>
    public int[] TakeAccepted()
    {
        int[] accepted = [.. _accepted];
        _accepted.Clear();
        return accepted;
    }

    /// <summary>Fetches the next rings at once where they are small, which spares counting them first.</summary>
    public Task LookAheadAsync(int rings) =>
        Graph.LookAheadAsync(Frontier, StepsAhead.From(_frontier.Keys, Rule.MovesFrom).Take(rings));

    /// <summary>About how many links <see cref="GrowAsync"/> would fetch.</summary>
    /// <param name="few">A number of links that is too small to be worth a round trip to count.</param>
    public async Task<long> CostAsync(int few)
    {
        if (_cost is null)
        {
            var totals = Requests()
                .Select(request => walker.Steps.EstimateAsync(request.Nodes, request.Move, few));
            _cost = (await Task.WhenAll(totals)).Sum();
        }

        return _cost.Value;
    }

    public async Task GrowAsync()
    {
        var arrivals = await FollowAsync(walker.Steps.FollowAsync);
        Newest = [.. arrivals.SelectMany(arrival => arrival.Nodes).Where(Reached.Add)];
        Newest.ForEach(walker.Count);
        arrivals.ForEach(arrival => arrival.Nodes.RemoveAll(plan.StopsAt));
        await ArriveAsync(arrivals);
        Depth++;
    }

    /// <summary>Finds the edges from this frontier to the other side's, and no others.</summary>
    /// <returns>Whether there are any.</returns>
    public async Task<bool> JoinAsync(SearchSide other)
    {
        var arrivals = await FollowAsync(
            (nodes, move) => walker.Steps.JoinAsync(nodes, move, other.Frontier)
        );
        return arrivals.Exists(arrival => arrival.Nodes.Count > 0);
    }

    /// <summary>Each distinct move is one call to the source, whichever stances want it.</summary>
    private IEnumerable<(IStepMove Move, int[] Nodes)> Requests() =>
        from waiting in _frontier
        from step in Rule.Steps(waiting.Key)
        group waiting.Value by step.Move into lists
        select (lists.Key, lists.SelectMany(nodes => nodes).Distinct().ToArray());

    private async Task<List<Arrival>> FollowAsync(Func<int[], IStepMove, Task<Link[][]>> fetch)
    {
        var requests = Requests().ToList();
        var replies = await Task.WhenAll(requests.Select(request => fetch(request.Nodes, request.Move)));
        var fetched = new Dictionary<IStepMove, Dictionary<int, Link[]>>();
        foreach (var (request, links) in requests.Zip(replies))
        {
            found.Add(request.Move, request.Nodes, links);
            fetched[request.Move] = request.Nodes.Zip(links).ToDictionary();
        }

        List<Arrival> arrivals = [];
        foreach (var (stance, nodes) in _frontier)
        {
            foreach (var (move, next) in Rule.Steps(stance))
            {
                Graph.Budget.Token.ThrowIfCancellationRequested();
                var links = fetched[move];
                arrivals.Add(
                    new Arrival(next, [.. nodes.SelectMany(node => links[node], (_, link) => link.Node)])
                );
            }
        }

        return arrivals;
    }

    /// <summary>Makes a frontier of the arrivals that are new, with all that they come to without leaving their node.</summary>
    private async Task ArriveAsync(IEnumerable<Arrival> arrivals)
    {
        var frontier = new Dictionary<Stance, List<int>>();
        var open = new Queue<Arrival>(arrivals);
        while (open.TryDequeue(out var arrival))
        {
            var nodes = Visit(arrival);
            if (nodes.Count == 0)
            {
                continue;
            }

            if (Rule.Steps(arrival.Stance).Any())
            {
                frontier.TryAdd(arrival.Stance, []);
                frontier[arrival.Stance].AddRange(nodes);
            }

            foreach (var (test, next) in Rule.Stays(arrival.Stance))
            {
                open.Enqueue(
                    new Arrival(next, test is null ? nodes : await walker.PassingAsync(test, nodes))
                );
            }
        }

        _frontier = frontier;
        _cost = null;
        Frontier = [.. frontier.Values.SelectMany(nodes => nodes)];
    }

    /// <returns>The nodes that had not been visited in that stance.</returns>
    private List<int> Visit(Arrival arrival)
    {
        _visited.TryAdd(arrival.Stance, []);
        var nodes = arrival.Nodes.FindAll(_visited[arrival.Stance].Add);
        Graph.Budget.Hold((long)BytesPerVisit * nodes.Count);
        if (Rule.Accepts(arrival.Stance))
        {
            _accepted.AddRange(nodes);
        }

        return nodes;
    }

    private readonly record struct Arrival(Stance Stance, List<int> Nodes);
}
