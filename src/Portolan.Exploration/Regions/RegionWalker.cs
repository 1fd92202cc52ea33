using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>
/// Evaluates expressions over a view, a frontier at a time. Its walks share their tests and count each node once.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RegionWalker
{
    private readonly NodeSet _counted;
    private readonly NodeTester _tester;

    public RegionWalker(GraphView graph)
    {
        Graph = graph;
        _counted = new NodeSet(graph.Budget);
        _tester = new NodeTester(this);
        Steps = new StepFollower(graph);
    }

    public GraphView Graph { get; }

    internal StepFollower Steps { get; }

    /// <summary>Walks from all the seeds at once, to the end or to a failure.</summary>
    public async Task<Walk> WalkAsync(IEnumerable<int> seeds, PathExpression path)
    {
        var walk = new Walk(this, new PathAutomaton(path, Graph));
        await RunAsync(walk, [.. seeds], path);
        return walk;
    }

    /// <summary>The region of Table 1. If the client allows a partial answer, as much of it as the limits let be found.</summary>
    public async Task<Region> FindAsync(
        IReadOnlyCollection<int> seeds,
        PathExpression path,
        Keep keep = Keep.Visited
    )
    {
        Graph.Budget.Stage = "region";
        var walk = new Walk(this, new PathAutomaton(path, Graph));
        await Graph.Budget.AttemptAsync(() => RunAsync(walk, seeds, path));
        return new Region(
            Graph.Terms,
            seeds,
            walk.Results,
            keep == Keep.Visited ? walk.Traversals() : walk.SuccessfulTraversals()
        )
        {
            Followed = keep == Keep.Visited ? null : walk.Traversals(),
        };
    }

    /// <summary>For each of the nodes, whether it passes the test.</summary>
    public Task<bool[]> TestAsync(NodeTest test, IReadOnlyList<int> nodes) => _tester.TestAsync(test, nodes);

    /// <summary>Those of the nodes that pass the test.</summary>
    internal async Task<List<int>> PassingAsync(NodeTest test, IReadOnlyList<int> nodes)
    {
        var verdicts = await TestAsync(test, nodes);
        return [.. nodes.Where((_, i) => verdicts[i])];
    }

    internal void Count(int node)
    {
        lock (_counted)
        {
            if (!_counted.Contains(node))
            {
                Graph.Budget.CountNodes();
                _counted.Add(node);
            }
        }
    }

    private async Task RunAsync(Walk walk, IReadOnlyCollection<int> seeds, PathExpression path)
    {
        if (ExpressionLegs.ItineraryOf(path) is { } itinerary)
        {
            await Graph.LookAheadAsync(seeds, itinerary);
        }

        await walk.RunAsync(seeds);
    }
}
