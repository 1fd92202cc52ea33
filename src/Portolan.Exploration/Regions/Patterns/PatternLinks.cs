using System.Collections.Concurrent;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Sparql.QueryEngine.Algebra;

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
    private readonly ConcurrentDictionary<(int Node, Direction Direction), long> _counts = new();
    private readonly int _defaultPredicate = graph.Terms.Intern(Pt.Named("step"));
    private readonly Lock _gate = new();
    private IReadOnlyList<string> _watched = [];
    private Action<Triple, int[]>? _watcher;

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

    /// <summary>For each node of the frontier, about how many links it has.</summary>
    /// <param name="few">A number of links that is too small to be worth a round trip to count.</param>
    public async Task<long[]> EstimateAsync(IReadOnlyList<int> frontier, Direction direction, long few)
    {
        if (await graph.IdentifyAsync() == Engine.Local)
        {
            return await DegreesAsync(frontier);
        }

        var query = await QueryAsync(direction);
        if (!query.SourceTakesIt || await TriplesOfPredicatesAsync() <= few)
        {
            return [.. frontier.Select(_ => 1L)];
        }

        int[] uncounted =
        [
            .. Missing(frontier, direction).Where(node => !_counts.ContainsKey((node, direction))),
        ];
        var counts = (await query.CountsAsync(uncounted)).ToLookup(
            row => row[0],
            row => graph.Terms.NumberAt(row[1])
        );
        foreach (var node in uncounted)
        {
            _counts[(node, direction)] = counts[node].Sum();
        }

        return [.. frontier.Select(node => _counts.GetValueOrDefault((node, direction)))];
    }

    /// <summary>In memory, a node's degree is free, and to count the pattern's solutions costs as much as to fetch them.</summary>
    private async Task<long[]> DegreesAsync(IReadOnlyList<int> nodes)
    {
        var outgoing = await LinkEstimates.OfEachAsync(
            graph,
            nodes,
            Step.Any(Direction.Out, Reach.Resources)
        );
        var incoming = await LinkEstimates.OfEachAsync(graph, nodes, Step.Any(Direction.In, Reach.Resources));
        return [.. outgoing.Zip(incoming, (left, right) => left + right)];
    }

    /// <summary>How many triples the whole source has with the pattern's predicates, if the catalogue tells.</summary>
    private async Task<long?> TriplesOfPredicatesAsync()
    {
        var statistics = (await graph.FindCatalogAsync(CatalogUse.Planning))?.Statistics;
        if (statistics is not { ListsEverything: true })
        {
            return null;
        }

        var predicates = pattern
            .Algebra.Operators.OfType<TripleMatch>()
            .Select(triple => triple.PredicateIri)
            .ToHashSet();
        if (predicates.Contains(null) || pattern.Algebra.Paths.Any())
        {
            return statistics.Triples;
        }

        return predicates.Sum(iri => statistics.Predicates.GetValueOrDefault(iri!)?.Triples ?? 0);
    }

    private async Task<PatternQuery> QueryAsync(Direction direction) =>
        new(graph, pattern, direction, await graph.IdentifyAsync());

    private int[] Missing(IReadOnlyList<int> frontier, Direction direction) =>
        [
            .. frontier
                .Where(node => !_links.ContainsKey((node, direction)) && !graph.Excludes(node))
                .Distinct(),
        ];

    private async Task<ILookup<int, Link>> FetchAsync(
        int[] nodes,
        Direction direction,
        IReadOnlySet<int>? targets
    )
    {
        graph.Budget.Token.ThrowIfCancellationRequested();
        string[] predicate = BindsPredicate ? [pattern.Predicate!] : [];
        string[] ends = [pattern.OriginOf(direction), pattern.OriginOf(direction.Opposite())];
        List<string> variables = [.. ends.Concat(predicate).Union(_watched)];
        var query = await QueryAsync(direction);
        var rows = nodes.Length == 0 ? [] : await query.RowsAsync(nodes, variables[1..], targets);
        rows.RemoveAll(row => EdgeOf(row, direction) is null);
        graph.Budget.Hold((long)BytesPerLink * rows.Count);
        Report(rows, direction, [.. _watched.Select(name => variables.IndexOf(name))]);
        return rows.ToLookup(row => row[0], row => new Link(PredicateOf(row), row[1]));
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
