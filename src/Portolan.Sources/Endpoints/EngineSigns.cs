using Portolan.Graphs;
using Portolan.Sources.Dialects;

namespace Portolan.Sources.Endpoints;

/// <summary>How engines give themselves away.</summary>
internal static class EngineSigns
{
    /// <summary>Queries that one engine alone answers with a value, for endpoints whose headers a gateway has replaced.</summary>
    public static IReadOnlyList<(Engine Engine, string Query)> Probes { get; } =
    [
        (Engine.Virtuoso, "SELECT (<bif:length>(\"probe\") AS ?sign) WHERE { }"),
        (Engine.Jena, $"SELECT (<{JenaDialect.LabelFunction}>(BNODE()) AS ?sign) WHERE {{ }}"),
    ];

    public static string? Header(this HttpResponseMessage response, string name) =>
        response.Headers.NonValidated.TryGetValues(name, out var values) ? values.ToString() : null;

    public static Engine? In(HttpResponseMessage response)
    {
        var server = response.Header("Server") ?? "";
        return response.Header("Fuseki-Request-Id") is not null || Names("Fuseki") ? Engine.Jena
            : response.Header("x-amzn-RequestId") is not null ? Engine.Neptune
            : Names("Virtuoso") ? Engine.Virtuoso
            : Names("Oxigraph") ? Engine.Oxigraph
            : Names("GraphDB") ? Engine.GraphDb
            : Names("QLever") ? Engine.QLever
            : Names("Blazegraph") || Names("wdqs") ? Engine.Blazegraph
            : null;

        bool Names(string product) => server.Contains(product, StringComparison.OrdinalIgnoreCase);
    }
}
