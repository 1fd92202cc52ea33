using Portolan.Graphs;
using Portolan.Sparql.Evaluation;
using Portolan.Sparql.Syntax;

namespace Portolan.Sparql;

/// <summary>SPARQL 1.1 Query over a graph in memory, with exact terms.</summary>
/// <remarks>
/// dotNetRDF supplies the operators on values. Its own engine merges IRIs that differ, gets paths wrong, refuses some valid
/// queries and opens the addresses that a query names, so patterns are evaluated as those of Portolan's functions are.
/// </remarks>
public static class LocalEngine
{
    /// <exception cref="PortolanException">The text is not a query.</exception>
    public static QueryForm FormOf(string text, Prefixes prefixes) =>
        QueryParser.Read(new QueryText(text, prefixes)).Form;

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
        var query = QueryParser.Read(new QueryText(text, prefixes));
        var within = graph.Within(dataset.IsDefault ? query.Dataset : dataset);
        return new QueryEvaluator(
            new MemoryData(within, within.Default, new TermTable(graph.Terms), budget)
        ).EvaluateAsync(query);
    }
}
