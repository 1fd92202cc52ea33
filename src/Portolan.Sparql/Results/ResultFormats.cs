using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>The formats of query results. The media types after each first are older ones, and Virtuoso's.</summary>
public static class ResultFormats
{
    private static readonly Format Turtle = new(
        ["turtle", "ttl", "n3"],
        [
            "text/turtle",
            "application/x-turtle",
            "application/turtle",
            "text/n3",
            "text/rdf+n3",
            "text/rdf+ttl",
            "text/rdf+turtle",
            "application/x-nice-turtle",
        ]
    );

    private static readonly Format NTriples = new(
        ["ntriples", "nt", "n-triples"],
        ["application/n-triples", "text/plain", "text/ntriples"]
    );

    private static readonly Format JsonLd = new(
        ["jsonld", "json-ld"],
        ["application/ld+json", "application/x-json+ld", "application/x-ld+json", "application/x-json+ld+ctx"]
    );

    private static readonly Format RdfXml = new(["rdfxml", "rdf", "xml", "rdf+xml"], ["application/rdf+xml"]);
    private static readonly Format TriG = new(["trig"], ["application/trig", "application/x-trig"]);
    private static readonly Format NQuads = new(
        ["nquads", "nq", "n-quads"],
        ["application/n-quads", "text/x-nquads"]
    );

    private static readonly Format Json = new(
        ["json", "srj"],
        ["application/sparql-results+json", "application/json"]
    );
    private static readonly Format Xml = new(
        ["xml", "srx"],
        ["application/sparql-results+xml", "application/xml", "text/xml"]
    );
    private static readonly Format Csv = new(["csv"], ["text/csv"]);
    private static readonly Format Tsv = new(["tsv"], ["text/tab-separated-values"]);
    private static readonly Format Html = new(["html"], ["text/html", "text/x-html+tr", "text/x-html+ul"]);

    private static readonly Dictionary<Format, RdfSyntax> Syntaxes = new()
    {
        [Turtle] = RdfSyntax.Turtle,
        [NTriples] = RdfSyntax.NTriples,
        [JsonLd] = RdfSyntax.JsonLd,
        [RdfXml] = RdfSyntax.RdfXml,
        [TriG] = RdfSyntax.TriG,
        [NQuads] = RdfSyntax.NQuads,
    };

    public static IReadOnlyList<Format> Graphs { get; } = [Turtle, NTriples, JsonLd, RdfXml, TriG, NQuads];

    public static IReadOnlyList<Format> Tables { get; } = [Json, Xml, Csv, Tsv];

    public static IReadOnlyList<Format> For(QueryForm form) =>
        form is QueryForm.Construct or QueryForm.Describe ? Graphs : Tables;

    /// <param name="format">One of <see cref="Graphs"/>.</param>
    public static IEnumerable<string> Write(
        IEnumerable<Statement> statements,
        Format format,
        Prefixes prefixes
    ) => RdfWriter.Write(statements, Syntaxes[format], prefixes);

    /// <param name="format">
    /// Any of <see cref="Tables"/> and <see cref="Graphs"/>. A graph in a table's format has the columns s, p and o, and a
    /// table in a graph's format is described as a result set.
    /// </param>
    public static IEnumerable<string> Write(QueryResult result, Format format, Prefixes prefixes)
    {
        if (Syntaxes.ContainsKey(format))
        {
            return Write(ResultShapes.AsGraph(result), format, prefixes);
        }

        return (result, format.Name) switch
        {
            (BooleanResult truth, "json") => [JsonResultsWriter.Truth(truth.Value)],
            (BooleanResult truth, "xml") => [XmlResultsWriter.Truth(truth.Value)],
            (BooleanResult truth, "tsv") => [$"?_askResult\n{Term.Of(truth.Value).Value}\n"],
            (_, "json") => JsonResultsWriter.Write(ResultShapes.AsTable(result)),
            (_, "xml") => XmlResultsWriter.Write(ResultShapes.AsTable(result)),
            (_, "csv") => TextResultsWriter.Csv(ResultShapes.AsTable(result)),
            (_, "html") => TextResultsWriter.Html(ResultShapes.AsTable(result)),
            _ => TextResultsWriter.Tsv(ResultShapes.AsTable(result)),
        };
    }

    /// <summary>
    /// The format that the value of a <c>format</c> or <c>output</c> parameter names, as Virtuoso reads it: in any case, by
    /// name or media type, and of either family. Null for <c>auto</c> and for one that Portolan does not write.
    /// </summary>
    internal static Format? Named(QueryForm form, string name) =>
        Format.Find([.. For(form), .. Tables, .. Graphs, Html], name);
}
