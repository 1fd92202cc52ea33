using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Planning;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution.Data;

/// <summary>A graph in memory under a query. It has no way to reach a file or an address.</summary>
/// <param name="terms">A table that knows the graph's ids.</param>
internal sealed class MemoryData(MemoryGraph graph, TermTable terms, Budget budget) : IQueryData
{
    public TermTable Terms => terms;

    public Budget Budget => budget;

    public IActiveGraph DefaultGraph { get; } = new IndexedGraph(graph.Default, terms);

    public long? CountOf(TripleMatch triple)
    {
        // The default graph may be empty where a named one is not, which makes a poor guess but no wrong answer.
        return graph.Default.Match(IdOf(triple.Subject), IdOf(triple.Predicate), IdOf(triple.Object)).Count;

        int IdOf(VarOrTerm node) =>
            node is Constant constant ? terms.Intern(constant.Term) : IGraphSource.Unbound;
    }

    public Task<long> ProbeAsync(EndpointPart part, int most) =>
        throw new InvalidOperationException("A plan over memory has no parts.");

    public Task<IReadOnlyList<(int Name, IActiveGraph Graph)>> NamedGraphsAsync(
        int[]? candidates,
        string? requiredPredicate
    )
    {
        var names = candidates?.Where(graph.Named.ContainsKey) ?? graph.Named.Keys;
        return Task.FromResult<IReadOnlyList<(int, IActiveGraph)>>([
            .. names.Select(name => (name, new IndexedGraph(graph.Named[name], terms))),
        ]);
    }

    /// <summary>A function that is not known is an error in its expression (17.6), and not in the query.</summary>
    public Task<Term?[]> ComputeAsync(
        Expression expression,
        IReadOnlyList<string> variables,
        IReadOnlyList<Term?[]> columns,
        int rowCount
    ) => Task.FromResult(new Term?[rowCount]);
}
