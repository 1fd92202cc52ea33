using Portolan.Exploration.Formats;
using Portolan.Exploration.Operations;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Routes.Operations;
using Portolan.Proxy.Routes.Trails;
using Portolan.Sparql;
using static System.Net.Http.HttpMethod;

namespace Portolan.Proxy.Routes.Reference;

/// <summary>The routes to describe. An operation's come from its declaration, and the others are listed here.</summary>
internal static class ApiRoutes
{
    private static readonly Parameter[] Dataset =
    [
        CommonParameters.DefaultGraph,
        CommonParameters.NamedGraph,
    ];

    public static IEnumerable<ApiRoute> Of(OperationCatalog catalog) =>
        [
            .. Protocol("/sparql", "The SPARQL 1.1 Protocol, with Portolan's functions."),
            .. Explanation("/sparql/explain", "Who would answer a query, why, and in which parts."),
            .. catalog.All.SelectMany(operation => Operation($"/{operation.Name}", operation)),
            .. Catalog(),
            .. Sources(),
            .. Trails(catalog),
            Mcp(),
            new(
                Get,
                "/explorer/about",
                "The kind of data that the proxy serves, and the prefixes that it knows."
            ),
            new(Get, "/healthz", "Whether the process runs. It never depends on the endpoint."),
            new(Get, "/readyz", "Whether the proxy should be sent requests."),
            new(Get, "/metrics", "Metrics for Prometheus."),
        ];

    private static ApiRoute[] Protocol(string path, string summary)
    {
        var query = Parameter.Text("query", "A SPARQL query. Without one, GET describes the service.");
        var update = Parameter.Text("update", "A SPARQL update, if updates are allowed.");
        var get = new ApiRoute(Get, path, summary)
        {
            Parameters = [query, .. Dataset],
            AnswerTypes = TypesOf([.. ResultFormats.Tables, .. ResultFormats.Graphs]),
        };
        return
        [
            get,
            get with
            {
                Method = Post,
                Parameters = [.. get.Parameters, update],
                BodyTypes = [SparqlRequest.FormType],
            },
        ];
    }

    private static ApiRoute[] Explanation(string path, string summary)
    {
        var query = Parameter.Text("query", "A SPARQL query, which is not run.") with { Required = true };
        var get = new ApiRoute(Get, path, summary)
        {
            Parameters = [query, .. Dataset],
            AnswerTypes = [ApiRoute.Json],
        };
        return [get, get with { Method = Post, BodyTypes = [SparqlRequest.FormType] }];
    }

    private static ApiRoute[] Operation(string path, IOperation operation)
    {
        var get = new ApiRoute(Get, path, operation.Summary)
        {
            Parameters =
            [
                .. operation.Parameters.Concat(CommonParameters.All).DistinctBy(parameter => parameter.Name),
            ],
            AnswerTypes = TypesOf(Delivery.Formats),
        };
        var takesFiles = operation.Parameters.Any(parameter => parameter.Kind == ParameterKind.Document);
        var post = get with
        {
            Method = Post,
            BodyTypes = [takesFiles ? "multipart/form-data" : SparqlRequest.FormType, ApiRoute.Json],
        };
        return OperationsFeature.MethodsOf(operation).Contains(HttpMethods.Get) ? [get, post] : [post];
    }

    private static ApiRoute[] Catalog()
    {
        var state = new ApiRoute(
            Get,
            "/catalog",
            "The catalogue's state, progress, number of labels and age."
        )
        {
            Parameters = Dataset,
            AnswerTypes = [ApiRoute.Json],
        };
        return
        [
            state,
            state with
            {
                Method = Post,
                Summary = "Rebuilds the catalogue. It needs the right to update.",
                Status = StatusCodes.Status202Accepted,
            },
            new(Get, "/.well-known/void", "The store's classes and predicates, as VoID.")
            {
                Parameters = Dataset,
                AnswerTypes = TypesOf(ResultFormats.Graphs),
            },
        ];
    }

    private static IEnumerable<ApiRoute> Sources()
    {
        var name = Parameter.Text("name", "The source's name.") with { Required = true };
        ApiRoute[] ofOne =
        [
            .. Protocol("/sources/{name}/sparql", "/sparql of one source."),
            .. Explanation("/sources/{name}/sparql/explain", "/sparql/explain of one source."),
            .. Catalog()
                .Where(route => route.Path == "/catalog")
                .Select(route => route with { Path = "/sources/{name}/catalog" }),
        ];
        return ofOne
            .Select(route => route with { PathParameter = name })
            .Prepend(
                new(Get, "/sources", "The sources that operations can name.")
                {
                    AnswerTypes = [ApiRoute.Json],
                }
            );
    }

    private static IEnumerable<ApiRoute> Trails(OperationCatalog catalog)
    {
        var id = Parameter.Text("id", "The trail's id.") with { Required = true };
        ApiRoute[] ofOne =
        [
            new(Get, "/trails/{id}", "The queries of a trail, with the top nodes of their answers."),
            new(Delete, "/trails/{id}", "Forgets a trail.") { Status = StatusCodes.Status204NoContent },
            .. Protocol("/trails/{id}/sparql", "/sparql, noting the top nodes of each answer."),
            .. Operation("/trails/{id}/associations", new TrailAssociations(catalog.Find("associations")!)),
        ];
        return ofOne
            .Select(route => route with { PathParameter = id })
            .Prepend(
                new(Post, "/trails", "Opens a trail, and gives its id and endpoint.")
                {
                    Status = StatusCodes.Status201Created,
                }
            );
    }

    private static ApiRoute Mcp() =>
        new(
            Post,
            "/mcp",
            "The operations and SPARQL as read-only tools, by the Model Context Protocol's streamable HTTP."
        )
        {
            Parameters =
            [
                Parameter.Text("jsonrpc", "The version of JSON-RPC.") with
                {
                    Required = true,
                    Default = "2.0",
                },
                Parameter.WholeNumber("id", "The number of the request.", byDefault: 1),
                Parameter.Text("method", "The protocol's method. Most also take an object of params.") with
                {
                    Required = true,
                    Default = "tools/list",
                },
            ],
            BodyTypes = [ApiRoute.Json],
            AnswerTypes = [EventStream.MediaType],
        };

    private static string[] TypesOf(IEnumerable<Format> formats) =>
        [.. formats.Select(format => format.MediaTypes[0])];
}
