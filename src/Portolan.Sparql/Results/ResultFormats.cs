using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>The formats of query results.</summary>
public static class ResultFormats
{
    private static readonly Dictionary<Format, RdfSyntax> Syntaxes = new()
    {
        [
            new(
                ["turtle", "ttl", "n3"],
                ["text/turtle", "application/x-turtle", "application/turtle", "text/n3"]
            )
        ] = RdfSyntax.Turtle,
        [new(["ntriples", "nt", "n-triples"], ["application/n-triples", "text/plain"])] = RdfSyntax.NTriples,
        [new(["jsonld", "json-ld"], ["application/ld+json"])] = RdfSyntax.JsonLd,
        [new(["rdfxml", "rdf", "xml", "rdf+xml"], ["application/rdf+xml"])] = RdfSyntax.RdfXml,
        [new(["trig"], ["application/trig"])] = RdfSyntax.TriG,
        [new(["nquads", "nq", "n-quads"], ["application/n-quads"])] = RdfSyntax.NQuads,
    };

    public static IReadOnlyList<Format> Graphs { get; } = [.. Syntaxes.Keys];

    public static IReadOnlyList<Format> Tables { get; } =
    [
        new(["json", "srj"], ["application/sparql-results+json", "application/json"]),
        new(["xml", "srx"], ["application/sparql-results+xml", "application/xml", "text/xml"]),
        new(["csv"], ["text/csv"]),
        new(["tsv"], ["text/tab-separated-values"]),
    ];

    public static IReadOnlyList<Format> For(QueryForm form) =>
        form is QueryForm.Construct or QueryForm.Describe ? Graphs : Tables;

    /// <param name="format">One of <see cref="Graphs"/>.</param>
    public static IEnumerable<string> Write(
        IEnumerable<Statement> statements,
        Format format,
        Prefixes prefixes
    ) => RdfWriter.Write(statements, Syntaxes[format], prefixes);

    /// <param name="format">One of those <see cref="For"/> the result's form.</param>
    public static IEnumerable<string> Write(QueryResult result, Format format, Prefixes prefixes) =>
        (result, format.Name) switch
        {
            (GraphResult graph, _) => Write(graph.Statements, format, prefixes),
            (BooleanResult truth, var name) => [TableWriter.Truth(truth.Value, name)],
            (TableResult table, "json") => TableWriter.Json(table),
            (TableResult table, "xml") => TableWriter.Xml(table),
            (TableResult table, "csv") => TableWriter.Csv(table),
            _ => TableWriter.Tsv((TableResult)result),
        };
}
