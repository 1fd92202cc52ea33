using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Execution.Data;

/// <summary>One graph of an endpoint. Steps go through the buckets, the neighbour cache and the mirror.</summary>
internal sealed class EndpointGraph(GraphView view, Engine engine, string prologue) : IActiveGraph
{
    private const int Any = IGraphSource.Unbound;
    private const string EveryNode = "{ ?pt_node ?pt_p ?pt_o } UNION { ?pt_o ?pt_p ?pt_node }";

    public PartClient Parts { get; } = new(view, prologue);

    public bool KeepsBlankLabels => engine.KeepsBlankLabels();

    public async Task<TripleIndex> IndexAsync(IEnumerable<Triple> patterns)
    {
        List<Triple> triples = [];
        var lookups = patterns
            .Select(Lookup.Of)
            .Distinct()
            .Where(lookup => lookup.Predicate == Any || view.Terms[lookup.Predicate].IsIri);
        foreach (
            var group in lookups.GroupBy(
                lookup => (lookup.Predicate, lookup.Direction),
                lookup => lookup.Origin
            )
        )
        {
            var (predicate, direction) = group.Key;
            var step =
                predicate == Any
                    ? Step.Any(direction, Reach.All)
                    : Step.Named(direction, view.Terms[predicate].Value);
            IReadOnlyList<int> origins = group.Contains(Any) ? [.. await OriginsAsync(step)] : [.. group];
            var links = await view.ExpandAsync(origins, step);
            triples.AddRange(
                origins
                    .Zip(links)
                    .SelectMany(node => node.Second, (node, link) => link.From(node.First, direction))
            );
        }

        return new TripleIndex(triples);
    }

    public Task<Link[][]> ExpandAsync(IReadOnlyList<int> nodes, Step step) => view.ExpandAsync(nodes, step);

    public Task LookAheadAsync(IEnumerable<int> nodes, IEnumerable<IReadOnlyList<Step>> plan) =>
        view.LookAheadAsync(nodes, plan);

    public async Task<IReadOnlyCollection<int>> OriginsAsync(Step step, int? sample = null) =>
        sample is { } size
            ? await WholeStep.SampleOriginsAsync(view, step, size)
            : await view.LoadAsync(step);

    public async Task<IReadOnlyCollection<int>?> NodesAsync(long most)
    {
        var counted =
            $"{{ SELECT (COUNT(*) AS ?pt_count) WHERE {{ {{ SELECT DISTINCT ?pt_node WHERE {{ {EveryNode} }} LIMIT {most + 1} }} }} }}";
        var count = await view.SelectAsync(new Selection(["pt_count"], counted));
        if (view.Terms.NumberAt(count[0][0]) > most)
        {
            return null;
        }

        if (KeepsBlankLabels)
        {
            return [.. (await view.SelectAsync(new Selection(["pt_node"], EveryNode))).Select(row => row[0])];
        }

        // Only the whole step gives blank nodes the labels that the other steps give them.
        var step = Step.Any(Direction.Out, Reach.All);
        var subjects = await view.LoadAsync(step);
        var links = await view.ExpandAsync(subjects, step);
        return [.. subjects.Union(links.SelectMany(own => own, (_, link) => link.Node))];
    }

    public async Task<IEnumerable<int>> KeepNodesAsync(IReadOnlyList<int> terms)
    {
        // A blank node can only have come from the data.
        List<int> doubtful = [.. terms.Where(term => !view.Terms[term].IsBlank)];
        foreach (var direction in Enum.GetValues<Direction>())
        {
            var counts = await view.CountAsync(doubtful, Step.Any(direction, Reach.All));
            doubtful = [.. doubtful.Where((_, index) => counts[index] == 0)];
        }

        return terms.Except(doubtful);
    }

    /// <summary>The step that finds a pattern's triples: from its subject if that is known, and else from its object.</summary>
    private readonly record struct Lookup(int Origin, int Predicate, Direction Direction)
    {
        public static Lookup Of(Triple pattern) =>
            pattern.Subject == Any && pattern.Target != Any
                ? new Lookup(pattern.Target, pattern.Predicate, Direction.In)
                : new Lookup(pattern.Subject, pattern.Predicate, Direction.Out);
    }
}
