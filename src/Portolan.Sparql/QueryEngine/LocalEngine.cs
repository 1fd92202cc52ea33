using Portolan.Graphs;
using Portolan.Sparql.QueryEngine;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql;

/// <summary>SPARQL 1.1 Query over a graph in memory, with exact terms.</summary>
/// <remarks>
/// dotNetRDF's engine merges IRIs that differ, gets paths and some values wrong, refuses some valid queries and opens the
/// addresses that a query names, so Portolan has its own.
/// </remarks>
public static class LocalEngine
{
    /// <exception cref="PortolanException">The text is not a query.</exception>
    public static QueryForm FormOf(string text, Prefixes prefixes) =>
        QueryParser.Parse(text, prefixes, readsTripleTerms: true).Form;

    /// <param name="dataset">The protocol's, which overrides the query's own.</param>
    /// <param name="prefixes">Those that the query need not declare.</param>
    /// <exception cref="PortolanException">The text is not a query, or it passes a limit.</exception>
    public static Task<QueryResult> QueryAsync(
        MemoryGraph graph,
        string text,
        Dataset dataset,
        Prefixes prefixes,
        Budget budget
    )
    {
        var query = QueryAlgebra.Of(text, prefixes, readsTripleTerms: true);
        var within = graph.Within(QueryRunner.DatasetOf(query, dataset));
        var runner = QueryRunner.OverMemory(query, within, new TermTable(graph.Terms), budget);
        return budget.EnforceAsync(() => runner.RunAsync(extensions: null));
    }
}
