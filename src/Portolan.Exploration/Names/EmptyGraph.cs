using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>Explains the empty answers of a store that keeps all its data in named graphs, as Fuseki and Oxigraph may.</summary>
internal static class EmptyGraph
{
    /// <summary>Jena's name for the union of all named graphs.</summary>
    public const string JenaUnion = "urn:x-arq:UnionGraph";

    private const int GraphsNamed = 3;

    // An explanation is never worth much of a request's time.
    private const double ShareOfTime = 0.1;

    private static readonly Selection AnyTriple = new(["s"], "SELECT ?s WHERE { ?s ?p ?o } LIMIT 1");

    /// <summary>A sentence if the default graph has no triple, and otherwise null.</summary>
    public static async Task<string?> ExplainAsync(GraphView graph)
    {
        var engine = await graph.IdentifyAsync();
        if (engine == Engine.LinkedData)
        {
            return null;
        }

        var named = await graph.TryAsync<IReadOnlyList<string>>(ShareOfTime, AlternativesAsync!);
        if (named is null)
        {
            return null;
        }

        var emptiness =
            graph.Visit.Dataset.DefaultGraphs.Count == 0
                ? "The default graph is empty"
                : "The graphs chosen with default-graph-uri are empty";
        if (named.Count == 0)
        {
            return $"{emptiness}.";
        }

        var examples = string.Join(", ", named.Select(iri => $"<{iri}>"));
        var union = engine == Engine.Jena ? $", or all of them with default-graph-uri={JenaUnion}" : "";
        return $"{emptiness}, but there is data in named graphs such as {examples}. Choose one with default-graph-uri{union}.";
    }

    /// <summary>Null if the default graph has a triple, and otherwise the IRIs of a few named graphs.</summary>
    public static async Task<IReadOnlyList<string>?> AlternativesAsync(GraphView graph)
    {
        if (await graph.SelectAsync(AnyTriple) is not [])
        {
            return null;
        }

        var store = new GraphView(graph.Source, graph.Visit.With(graph.Budget, Dataset.Default));
        var rows = await store.SelectAsync(NamedGraphs(await graph.IdentifyAsync()));
        return
        [
            .. rows.Where(row => row[0] != IGraphSource.Unbound)
                .Select(row => graph.Terms[row[0]].Value)
                .Order(StringComparer.Ordinal)
                .Take(GraphsNamed),
        ];
    }

    // Few engines keep a list of their graphs. The others would read every triple to make one, so a sample has to do.
    private static Selection NamedGraphs(Engine engine) =>
        engine is Engine.Jena or Engine.Oxigraph
            ? new(["g"], $"SELECT ?g WHERE {{ GRAPH ?g {{ }} }} LIMIT {GraphsNamed}")
            : new(["g"], "SELECT ?g WHERE { GRAPH ?g { ?s ?p ?o } } LIMIT 1000");
}
