using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Execution.Data;

/// <summary>One graph in memory.</summary>
internal sealed class IndexedGraph(TripleIndex index, TermTable terms) : IActiveGraph
{
    private const int Any = IGraphSource.Unbound;

    public Task<TripleIndex> IndexAsync(IEnumerable<Triple> patterns) => Task.FromResult(index);

    public Task<Link[][]> ExpandAsync(IReadOnlyList<int> nodes, Step step)
    {
        var predicates = PredicatesOf(step);
        var found = new Link[nodes.Count][];
        List<Link> links = [];
        for (var i = 0; i < found.Length; i++)
        {
            links.Clear();
            foreach (var predicate in predicates)
            {
                AddLinks(links, nodes[i], predicate, step.Direction);
            }

            found[i] = [.. links];
        }

        return Task.FromResult(found);
    }

    public Task LookAheadAsync(IEnumerable<int> nodes, IEnumerable<IReadOnlyList<Step>> plan) =>
        Task.CompletedTask;

    public Task<IReadOnlyCollection<int>> OriginsAsync(Step step, int? sample = null)
    {
        var triples = PredicatesOf(step).SelectMany(predicate => index.Match(Any, predicate, Any));
        var origins = triples.Select(triple =>
            step.Direction == Direction.Out ? triple.Subject : triple.Target
        );
        return Task.FromResult<IReadOnlyCollection<int>>([
            .. origins.Distinct().Take(sample ?? int.MaxValue),
        ]);
    }

    public Task<IReadOnlyCollection<int>?> NodesAsync(long most)
    {
        List<int> nodes = [.. index.Nodes.Take((int)Math.Min(most, int.MaxValue - 1) + 1)];
        return Task.FromResult<IReadOnlyCollection<int>?>(nodes.Count > most ? null : nodes);
    }

    public Task<IEnumerable<int>> KeepNodesAsync(IReadOnlyList<int> terms) =>
        Task.FromResult(
            terms.Where(term =>
                index.Match(term, Any, Any).Count > 0 || index.Match(Any, Any, term).Count > 0
            )
        );

    private int[] PredicatesOf(Step step) =>
        step.IsWildcard ? [Any] : [.. step.Predicates.Select(iri => terms.InternIri(iri))];

    private void AddLinks(List<Link> links, int node, int predicate, Direction direction)
    {
        var isOutward = direction == Direction.Out;
        foreach (
            var triple in isOutward ? index.Match(node, predicate, Any) : index.Match(Any, predicate, node)
        )
        {
            links.Add(new Link(triple.Predicate, isOutward ? triple.Target : triple.Subject));
        }
    }
}
