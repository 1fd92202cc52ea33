using System.Collections.Concurrent;
using Portolan.Graphs;
using Portolan.Graphs.Federation;

namespace Portolan.Exploration.Regions;

/// <summary>
/// The edges of one pattern, as <see cref="GraphView"/> gives those of a predicate: for a frontier at a time, less what the view
/// excludes, and fetched once. Calls may overlap.
/// </summary>
internal sealed class PatternLinks(GraphView graph, EdgePattern pattern)
{
    private const int BytesPerNode = 200;
    private const int BytesPerLink = 48;

    private readonly ConcurrentDictionary<(int Node, Direction Direction), Link[]> _links = new();
    private readonly int _defaultPredicate = graph.Terms.Intern(Pt.Named("step"));
    private readonly Lock _gate = new();
    private IReadOnlyList<string> _watched = [];
    private Action<Triple, int[]>? _watcher;

    public PatternEstimates Estimates { get; } = new(graph, pattern);

    private bool BindsPredicate => pattern.Predicate is { } name && pattern.Where.InScope.Contains(name);

    /// <summary>Has every solution that is fetched from now on reported, one at a time, with the values of some variables.</summary>
    public void Watch(IReadOnlyList<string> variables, Action<Triple, int[]> watcher)
    {
        _watched = variables;
        _watcher = watcher;
    }

    public async Task<Link[][]> ExpandAsync(IReadOnlyList<int> frontier, Direction direction)
    {
        var missing = Missing(frontier, direction);
        var fetched = await FetchAsync(missing, direction, targets: null);
        graph.Budget.Hold((long)BytesPerNode * missing.Length);
        foreach (var node in missing)
        {
            _links.TryAdd((node, direction), [.. fetched[node].Distinct()]);
        }

        return [.. frontier.Select(node => _links.GetValueOrDefault((node, direction), []))];
    }

    /// <summary>For each node of the frontier, its links that arrive among the targets.</summary>
    public async Task<Link[][]> JoinAsync(
        IReadOnlyList<int> frontier,
        Direction direction,
        IReadOnlySet<int> targets
    )
    {
        var fetched = await FetchAsync(Missing(frontier, direction), direction, targets);
        return [.. frontier.Select(LinksOf)];

        Link[] LinksOf(int node)
        {
            var links = _links.GetValueOrDefault((node, direction)) ?? fetched[node].Distinct();
            return [.. links.Where(link => targets.Contains(link.Node))];
        }
    }

    /// <summary>For each node of the frontier, its links whose weights lie in the range. They are not remembered.</summary>
    public async Task<Link[][]> SliceAsync(
        IReadOnlyList<int> frontier,
        Direction direction,
        WeightRange weights
    )
    {
        var fetched = await FetchAsync([.. frontier], direction, targets: null, weights);
        return [.. frontier.Select(node => fetched[node].Distinct().ToArray())];
    }

    private int[] Missing(IReadOnlyList<int> frontier, Direction direction) =>
        [
            .. frontier
                .Where(node => !_links.ContainsKey((node, direction)) && !graph.Excludes(node))
                .Distinct(),
        ];

    private async Task<ILookup<int, Link>> FetchAsync(
        int[] nodes,
        Direction direction,
        IReadOnlySet<int>? targets,
        WeightRange? weights = null
    )
    {
        graph.Budget.Token.ThrowIfCancellationRequested();
        string[] predicate = BindsPredicate ? [pattern.Predicate!] : [];
        string[] ends = [pattern.OriginOf(direction), pattern.OriginOf(direction.Opposite())];
        List<string> variables = [.. ends.Concat(predicate).Union(_watched)];
        var query = new EdgeQuery(nodes, targets, AskAsync, row => EdgeOf(row, direction));
        var rows = nodes.Length == 0 ? [] : await query.RunAsync(graph);
        rows.RemoveAll(row => EdgeOf(row, direction) is null);
        graph.Budget.Hold((long)BytesPerLink * rows.Count);
        Report(rows, direction, [.. _watched.Select(name => variables.IndexOf(name))]);
        return rows.ToLookup(row => row[0], row => new Link(PredicateOf(row), row[1]));

        async Task<List<int[]>> AskAsync(GraphView source, EdgeQuery asked)
        {
            var own = new PatternQuery(source, pattern, direction, await source.IdentifyAsync());
            return await own.RowsAsync(asked.Frontier, variables[1..], asked.Targets, weights);
        }
    }

    private void Report(List<int[]> rows, Direction direction, int[] columns)
    {
        if (_watcher is null)
        {
            return;
        }

        lock (_gate)
        {
            foreach (var row in rows)
            {
                _watcher(EdgeOf(row, direction)!.Value, Array.ConvertAll(columns, column => row[column]));
            }
        }
    }

    /// <summary>Null for a solution that leads nowhere, or that the view excludes.</summary>
    private Triple? EdgeOf(int[] row, Direction direction)
    {
        if (row[1] == IGraphSource.Unbound || graph.Excludes(row[1]) || graph.Excludes(PredicateOf(row)))
        {
            return null;
        }

        var edge = new Link(PredicateOf(row), row[1]).From(row[0], direction);
        if (!graph.Terms[edge.Predicate].IsIri)
        {
            throw PortolanException.BadRequest(
                $"The edge from {graph.Terms[edge.Subject]} to {graph.Terms[edge.Target]} has the ?{pattern.Predicate} "
                    + $"{graph.Terms[edge.Predicate]}, which is not an IRI."
            );
        }

        return edge;
    }

    private int PredicateOf(int[] row) =>
        BindsPredicate && row[2] != IGraphSource.Unbound ? row[2] : _defaultPredicate;
}
