using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Exploration.Words;
using Portolan.Graphs;

namespace Portolan.Exploration.Around;

/// <summary>
/// A best-first search by score less distance (GraphHelper, 2.5.2). All the nodes that tie for best go in one frontier,
/// so without scores it is breadth first, a ring at a time.
/// </summary>
internal sealed class Neighbourhood(GraphView graph, NodeWords? words, double beta, int radius)
{
    // Once a search is known not to fit its links, it follows only this share of them.
    private const int ShareBesideHubs = 20;

    private static readonly Direction[] Directions = Enum.GetValues<Direction>();

    private readonly HashSet<int> _open = [];
    private long? _linksLeft;

    public int Radius => radius;

    /// <summary>Each node that was reached, with the fewest edges to it that were seen.</summary>
    public Dictionary<int, int> Distances { get; } = [];

    /// <summary>Each triple that was followed, perhaps more than once.</summary>
    public List<Triple> Triples { get; } = [];

    /// <summary>The nodes whose links in one direction were not followed, with about how many those are.</summary>
    public Dictionary<(int Node, Direction Direction), long> Closed { get; } = [];

    public double ScoreOf(int node) =>
        words is null ? 0 : Interest.Score(words[node].Length, words.Terms.Count, beta);

    /// <param name="mostLinks">Past so many links, nodes are left <see cref="Closed"/>. Null to follow all.</param>
    public async Task ExploreAsync(IEnumerable<int> seeds, long? mostLinks)
    {
        graph.Budget.Stage = "around";
        _linksLeft = mostLinks;
        await ArriveAsync(seeds.ToDictionary(seed => seed, _ => 0));
        await FollowOpenAsync();
    }

    /// <summary>Goes on through the closed nodes, whatever that costs.</summary>
    public Task OpenAllAsync()
    {
        _linksLeft = null;
        Closed.Clear();
        _open.UnionWith(Distances.Keys.Where(node => Distances[node] < radius));
        return FollowOpenAsync();
    }

    /// <summary>Takes in triples that were found from elsewhere, and the nodes that they bring within the radius.</summary>
    public Task AddAsync(IEnumerable<Triple> triples)
    {
        Triples.AddRange(triples);
        var neighbours = Triples
            .Select(edge => (From: edge.Subject, To: edge.Target))
            .Concat(Triples.Select(edge => (From: edge.Target, To: edge.Subject)))
            .ToLookup(step => step.From, step => step.To);
        var distances = Distances.Where(node => node.Value == 0).ToDictionary();
        var queue = new Queue<int>(distances.Keys);
        while (queue.TryDequeue(out var node) && distances[node] < radius)
        {
            foreach (var neighbour in neighbours[node])
            {
                if (distances.TryAdd(neighbour, distances[node] + 1))
                {
                    queue.Enqueue(neighbour);
                }
            }
        }

        return AdmitAsync(distances);
    }

    private async Task FollowOpenAsync()
    {
        var wildcards = Array.ConvertAll(Directions, direction => graph.Wildcard(direction));
        while (_open.Count > 0)
        {
            int[] frontier =
            [
                .. _open.GroupBy(node => ScoreOf(node) - Distances[node]).MaxBy(tie => tie.Key)!,
            ];
            _open.ExceptWith(frontier);
            if (words is null)
            {
                // Breadth first, the rings to come are certain.
                await graph.LookAheadAsync(
                    frontier,
                    Enumerable.Repeat(wildcards, radius - Distances[frontier[0]])
                );
            }

            await CloseHubsAsync(frontier, wildcards);
            var found = await Task.WhenAll(wildcards.Select(step => ExpandAsync(frontier, step)));
            await ArriveAsync(Follow(found.SelectMany(traversals => traversals)));
        }
    }

    /// <summary>If the frontier's links do not fit those that are left, closes all but the nodes with the fewest.</summary>
    private async Task CloseHubsAsync(int[] frontier, Step[] wildcards)
    {
        if (_linksLeft is not { } left)
        {
            return;
        }

        var estimates = await Task.WhenAll(
            wildcards.Select(step => LinkEstimates.OfEachAsync(graph, frontier, step))
        );
        var sides = Directions
            .Zip(estimates)
            .SelectMany(side =>
                frontier.Zip(side.Second, (node, links) => (Node: node, Direction: side.First, Links: links))
            )
            .OrderBy(side => side.Links)
            .ThenBy(side => side.Node, Comparer<int>.Create(graph.Terms.Compare))
            .ToList();
        if (Closed.Count == 0 && sides.Sum(side => side.Links) > left)
        {
            left /= ShareBesideHubs;
        }

        foreach (var (node, direction, links) in sides)
        {
            if (links <= left)
            {
                left -= links;
            }
            else
            {
                Closed[(node, direction)] = links;
            }
        }

        _linksLeft = left;
    }

    private async Task<IEnumerable<Traversal>> ExpandAsync(int[] frontier, Step step)
    {
        var nodes = Array.FindAll(frontier, node => !Closed.ContainsKey((node, step.Direction)));
        var links = await graph.ExpandAsync(nodes, step);
        return nodes
            .Zip(links)
            .SelectMany(own => own.Second, (own, link) => new Traversal(own.First, link, step.Direction));
    }

    /// <summary>The nodes that these links bring nearer. One that was first met the long way round is opened again.</summary>
    private Dictionary<int, int> Follow(IEnumerable<Traversal> traversals)
    {
        var arrivals = new Dictionary<int, int>();
        foreach (var traversal in traversals)
        {
            Triples.Add(traversal.Triple);
            var node = traversal.Link.Node;
            var distance = Distances[traversal.Origin] + 1;
            var known = arrivals.GetValueOrDefault(node, Distances.GetValueOrDefault(node, int.MaxValue));
            if (distance < known)
            {
                arrivals[node] = distance;
            }
        }

        return arrivals;
    }

    private async Task ArriveAsync(Dictionary<int, int> arrivals)
    {
        await AdmitAsync(arrivals);
        _open.UnionWith(arrivals.Keys.Where(node => Distances[node] < radius));
    }

    /// <summary>Takes in as many as the budget allows, and reads their text before it says that there were more.</summary>
    private async Task AdmitAsync(Dictionary<int, int> arrivals)
    {
        int[] fresh = [.. arrivals.Keys.Where(node => !Distances.ContainsKey(node))];
        var admitted = WithinBudget(fresh);
        graph.Budget.CountNodes(admitted.Length);
        foreach (var node in arrivals.Keys.Except(fresh).Concat(admitted))
        {
            Distances[node] = arrivals[node];
        }

        if (words is not null)
        {
            await words.ReadAsync(admitted);
        }

        if (admitted.Length < fresh.Length)
        {
            throw graph.Budget.TooManyNodes();
        }
    }

    private int[] WithinBudget(int[] nodes)
    {
        var room = graph.Budget.Limits.MaxNodes - graph.Budget.Nodes;
        if (nodes.Length <= room)
        {
            return nodes;
        }

        return graph.Budget.Limits.AllowPartial ? graph.Terms.Sort(nodes)[..room] : [];
    }
}
