using Microsoft.AspNetCore.Http.Extensions;
using Portolan.Graphs;
using Portolan.Proxy.Server.Access;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>
/// What a bare GET answers (SPARQL 1.1 Service Description). It is the proxy's own, since not every engine has one.
/// </summary>
internal sealed class ServiceDescription(IEnumerable<IQueryHandler> handlers)
{
    private const string Sd = "http://www.w3.org/ns/sparql-service-description#";

    // Those that every engine gives. The endpoint may know more.
    private static readonly string[] Formats =
    [
        "SPARQL_Results_JSON",
        "SPARQL_Results_XML",
        "SPARQL_Results_CSV",
        "SPARQL_Results_TSV",
        "Turtle",
        "N-Triples",
        "RDF_XML",
    ];

    public Task WriteAsync(HttpContext context)
    {
        context.Response.ContentType = "text/turtle";
        return context.Response.WriteAsync(
            string.Concat(Describe(context).Select(s => $"{s.Subject} {s.Predicate} {s.Target} .\n"))
        );
    }

    public static Term Named(string name) => Term.Iri(Sd + name);

    private List<Statement> Describe(HttpContext context)
    {
        var request = context.Request;
        var service = Term.Iri(
            UriHelper.BuildAbsolute(request.Scheme, request.Host, request.PathBase, request.Path)
        );
        string[] languages = Caller.Of(context).MayUpdate
            ? ["SPARQL11Query", "SPARQL11Update"]
            : ["SPARQL11Query"];
        return
        [
            new(service, Rdf.Type, Named("Service")),
            new(service, Rdfs.Label, Term.Literal("Portolan")),
            new(service, Named("endpoint"), service),
            .. languages.Select(language => new Statement(
                service,
                Named("supportedLanguage"),
                Named(language)
            )),
            .. Formats.Select(format => new Statement(
                service,
                Named("resultFormat"),
                Term.Iri("http://www.w3.org/ns/formats/" + format)
            )),
            .. handlers.SelectMany(handler => handler.Describe(service)),
        ];
    }
}
