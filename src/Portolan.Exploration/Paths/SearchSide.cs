using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>One end of a search for paths: a breadth-first walk of the graph and the rule together.</summary>
/// <param name="other">The far end, where paths stop.</param>
/// <param name="found">Takes every triple that is followed. Both sides share it, under its lock.</param>
internal sealed class SearchSide(
    RegionWalker walker,
    PathRule rule,
    int origin,
    int other,
    HashSet<Triple> found
)
{
    private const int BytesPerVisit = 32;

    private readonly Dictionary<Stance, HashSet<int>> _visited = [];
    private Dictionary<Stance, List<int>> _frontier = [];
    private long? _cost;

    /// <summary>How many edges from the origin the frontier lies. All that is nearer has been expanded.</summary>
    public int Depth { get; private set; }

    /// <summary>The nodes of the frontier from which a walk can go on.</summary>
    public HashSet<int> Frontier { get; private set; } = [];

    public HashSet<int> Reached { get; } = [origin];

    private GraphView Graph => walker.Graph;

    public Task StartAsync()
    {
        walker.Count(origin);
        return ArriveAsync([(rule.Start, [origin])]);
    }

    /// <summary>Fetches the next rings at once where they are small, which spares counting them first.</summary>
    public Task LookAheadAsync(int rings) =>
        Graph.LookAheadAsync(Frontier, StepsAhead.From(_frontier.Keys, rule.MovesFrom).Take(rings));

    /// <summary>About how many links <see cref="GrowAsync"/> would fetch.</summary>
    /// <param name="few">As for <see cref="LinkEstimates.TotalAsync"/>.</param>
    public async Task<long> CostAsync(int few)
    {
        if (_cost is null)
        {
            var totals = Requests()
                .Select(request => LinkEstimates.TotalAsync(Graph, request.Nodes, request.Step, few));
            _cost = (await Task.WhenAll(totals)).Sum();
        }

        return _cost.Value;
    }

    public async Task GrowAsync()
    {
        var arrivals = await FollowAsync(Graph.ExpandAsync);
        foreach (var node in arrivals.SelectMany(arrival => arrival.Nodes).Where(Reached.Add))
        {
            walker.Count(node);
        }

        arrivals.ForEach(arrival => arrival.Nodes.RemoveAll(node => node == origin || node == other));
        await ArriveAsync(arrivals);
        Depth++;
    }

    /// <summary>Finds the edges from this frontier to the other side's, and no others.</summary>
    public Task JoinAsync(SearchSide side) =>
        FollowAsync((nodes, step) => Graph.JoinAsync(nodes, step, side.Frontier));

    /// <summary>Each distinct step is one call to the source, whichever stances want it.</summary>
    private IEnumerable<(Step Step, int[] Nodes)> Requests() =>
        from waiting in _frontier
        from step in rule.Steps(waiting.Key)
        group waiting.Value by step.Move.Step into lists
        select (lists.Key, lists.SelectMany(nodes => nodes).Distinct().ToArray());

    private async Task<List<(Stance Stance, List<int> Nodes)>> FollowAsync(
        Func<int[], Step, Task<Link[][]>> fetch
    )
    {
        var requests = Requests().ToList();
        var replies = await Task.WhenAll(requests.Select(request => fetch(request.Nodes, request.Step)));
        var fetched = new Dictionary<Step, Dictionary<int, Link[]>>();
        foreach (var (request, links) in requests.Zip(replies))
        {
            fetched[request.Step] = request.Nodes.Zip(links).ToDictionary();
        }

        var arrivals = new List<(Stance, List<int>)>();
        foreach (var (stance, nodes) in _frontier)
        {
            foreach (var (move, next) in rule.Steps(stance))
            {
                Graph.Budget.Token.ThrowIfCancellationRequested();
                arrivals.Add((next, Follow(move, nodes, fetched[move.Step])));
            }
        }

        return arrivals;
    }

    private List<int> Follow(EdgeMove move, List<int> nodes, Dictionary<int, Link[]> links)
    {
        var arrived = new List<int>();
        lock (found)
        {
            foreach (var node in nodes)
            {
                foreach (var link in links[node].Where(link => move.Except?.Contains(link.Predicate) != true))
                {
                    found.Add(link.From(node, move.Step.Direction));
                    arrived.Add(link.Node);
                }
            }
        }

        return arrived;
    }

    /// <summary>Makes a frontier of the arrivals that are new, with all that they come to without leaving their node.</summary>
    private async Task ArriveAsync(IEnumerable<(Stance Stance, List<int> Nodes)> arrivals)
    {
        var frontier = new Dictionary<Stance, List<int>>();
        var open = new Queue<(Stance Stance, List<int> Nodes)>(arrivals);
        while (open.TryDequeue(out var arrival))
        {
            _visited.TryAdd(arrival.Stance, []);
            var nodes = arrival.Nodes.FindAll(_visited[arrival.Stance].Add);
            if (nodes.Count == 0)
            {
                continue;
            }

            Graph.Budget.Hold((long)BytesPerVisit * nodes.Count);
            if (rule.Steps(arrival.Stance).Any())
            {
                frontier.TryAdd(arrival.Stance, []);
                frontier[arrival.Stance].AddRange(nodes);
            }

            foreach (var (test, next) in rule.Stays(arrival.Stance))
            {
                var verdicts = test is null ? null : await walker.TestAsync(test, nodes);
                open.Enqueue((next, verdicts is null ? nodes : [.. nodes.Where((_, i) => verdicts[i])]));
            }
        }

        _frontier = frontier;
        _cost = null;
        Frontier = [.. frontier.Values.SelectMany(nodes => nodes)];
    }
}
