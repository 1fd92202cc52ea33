using Portolan.Graphs;
using Portolan.Sources.Dialects;
using Portolan.Sparql;

namespace Portolan.Sources.Endpoints;

/// <summary>A query that one engine alone answers with a value. The others refuse it, or leave the value unbound.</summary>
/// <param name="InEveryVersion">Whether a refusal rules the engine out.</param>
internal sealed record EngineProbe(Engine Engine, string Query, bool InEveryVersion);

/// <summary>How engines give themselves away: by their answers, and less surely by their headers.</summary>
internal static class EngineSigns
{
    /// <summary>
    /// Standard SPARQL, which no engine refuses. But Jena, Blazegraph and Neptune each take one of its triple patterns for
    /// an instruction, and Virtuoso and QLever write values in ways of their own.
    /// </summary>
    public const string Fingerprint = $$"""
        SELECT ?sign ?value WHERE {
        { BIND("truth" AS ?sign) BIND(1 = 1 AS ?value) }
        UNION { BIND("number" AS ?sign) BIND(1 + 1 AS ?value) }
        UNION { ?library <http://jena.apache.org/ARQ/property#versionARQ> ?value BIND("jena" AS ?sign) }
        UNION { {{BlazegraphDialect.InOrderHint}} BIND("blazegraph" AS ?sign) }
        UNION { <{{NeptuneHints}}Query> <{{NeptuneHints}}joinOrder> "Ordered" . BIND("neptune" AS ?sign) }
        }
        """;

    private const string NeptuneHints = "http://aws.amazon.com/neptune/vocab/v01/QueryHints#";

    private static readonly (string Product, Engine Engine)[] Products =
    [
        ("Fuseki", Engine.Jena),
        ("Virtuoso", Engine.Virtuoso),
        ("Oxigraph", Engine.Oxigraph),
        ("GraphDB", Engine.GraphDb),
        ("RDF4J", Engine.Rdf4j),
        ("QLever", Engine.QLever),
        ("Blazegraph", Engine.Blazegraph),
        ("wdqs", Engine.Blazegraph),
    ];

    public static IReadOnlyList<EngineProbe> Probes { get; } =
    [
        new(Engine.Virtuoso, Call("<bif:length>(\"probe\")"), InEveryVersion: true),
        new(Engine.Jena, Call($"<{JenaDialect.LabelFunction}>(BNODE())"), InEveryVersion: true),
        new(
            Engine.QLever,
            Call("<http://qlever.cs.uni-freiburg.de/builtin-functions/isGeoPoint>(1)"),
            InEveryVersion: false
        ),
        new(Engine.GraphDb, Call("<http://www.ontotext.com/sparql/functions/pi>()"), InEveryVersion: false),
    ];

    public static string? Header(this HttpResponseMessage response, string name) =>
        response.Headers.NonValidated.TryGetValues(name, out var values) ? values.ToString() : null;

    /// <summary>The engine that the headers name. A gateway before the engine may have added or removed them.</summary>
    public static Engine? NamedBy(HttpResponseMessage response)
    {
        if (response.Header("Fuseki-Request-Id") is not null)
        {
            return Engine.Jena;
        }

        var server = response.Header("Server") ?? "";
        foreach (var (product, engine) in Products)
        {
            if (server.Contains(product, StringComparison.OrdinalIgnoreCase))
            {
                return engine;
            }
        }

        // RDF4J Server names no product, but offers every result as a download of this name.
        var fileName = response.Content.Headers.ContentDisposition?.FileName?.Trim('"') ?? "";
        return fileName.StartsWith("query-result.", StringComparison.Ordinal) ? Engine.Rdf4j : null;
    }

    /// <summary>The values in the answer to <see cref="Fingerprint"/>, by the names of their signs.</summary>
    public static Dictionary<string, Term?> Read(QueryResult answer)
    {
        var signs = new Dictionary<string, Term?>();
        if (answer is not TableResult { Variables: ["sign", "value"] } table)
        {
            return signs;
        }

        foreach (var row in table.Rows)
        {
            if (row[0] is { } sign)
            {
                signs[sign.Value] = row[1];
            }
        }

        return signs;
    }

    /// <summary>The engine that those values prove, or null if they leave it open.</summary>
    public static Engine? ProvedBy(Dictionary<string, Term?> signs, Engine? named)
    {
        if (signs.ContainsKey("neptune"))
        {
            return Engine.Neptune;
        }

        if (signs.ContainsKey("blazegraph"))
        {
            return Engine.Blazegraph;
        }

        if (signs.ContainsKey("jena"))
        {
            return Engine.Jena;
        }

        if (
            signs.GetValueOrDefault("truth") is { Value: "1" } truth
            && (truth.Datatype == Xsd.Namespace + "integer" || named == Engine.Virtuoso)
        )
        {
            return Engine.Virtuoso;
        }

        return signs.GetValueOrDefault("number")?.Datatype == Xsd.Namespace + "int" ? Engine.QLever : null;
    }

    private static string Call(string function) => $"SELECT ({function} AS ?sign) WHERE {{ }}";
}
