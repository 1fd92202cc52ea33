using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Sparql;
using Portolan.Sparql.Evaluation;
using Portolan.Sparql.Syntax;

namespace Portolan.Exploration.Functions;

/// <summary>A SPARQL query that may call Portolan's operations and functions.</summary>
public sealed class ExtendedQuery
{
    // Virtuoso takes some 4,000 terms in VALUES, and is slow well before that.
    private const int MostValues = 1500;

    private readonly Query _query;
    private readonly OperationCatalog _catalog;

    /// <exception cref="PortolanException">The text is not a query.</exception>
    public ExtendedQuery(string text, OperationCatalog catalog) =>
        (_query, _catalog) = (
            QueryParser.Read(new QueryText(text, catalog.Settings.Prefixes, MostValues)),
            catalog
        );

    /// <summary>The IRIs of the scalar functions.</summary>
    public static IEnumerable<Term> Functions => ScalarFunctions.Signatures.Keys.Select(Pt.Named);

    public QueryForm Form => _query.Form;

    public Prefixes Prefixes => _query.Text.Prefixes;

    /// <summary>Whether the text calls anything of Portolan's, and does not merely name its vocabulary.</summary>
    public static bool CallsPortolan(string text) =>
        !new QueryText(text, Prefixes.None.With("pt", Pt.Namespace)).Body.IsPlain;

    /// <param name="local">The source's graph, if it is in memory.</param>
    /// <returns>The result, and whether every operation in it gave a whole answer.</returns>
    public async Task<(QueryResult Result, bool Complete)> EvaluateAsync(
        IGraphSource source,
        Visit request,
        MemoryGraph? local = null
    )
    {
        var visit = new Visit(request.Budget)
        {
            Terms = local is null ? request.Terms : new TermTable(local.Terms),
            Dataset = request.Dataset.IsDefault ? _query.Dataset : request.Dataset,
            Credentials = request.Credentials,
            Refresh = request.Refresh,
        };
        var graph = new GraphView(source, visit);
        var extensions = new PortolanExtensions(graph, _query.Text, _catalog);
        IQueryData data = local?.Within(visit.Dataset) is { } within
            ? new MemoryData(within, within.Default, visit.Terms, visit.Budget, extensions)
            : new EndpointData(
                new EndpointShare(graph, _query.Text),
                await visit.Budget.EnforceAsync(() => graph.IdentifyAsync().AsTask()),
                extensions
            );
        return (await new QueryEvaluator(data).EvaluateAsync(_query), extensions.Complete);
    }
}
