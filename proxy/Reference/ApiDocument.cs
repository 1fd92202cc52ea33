using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Portolan.Exploration.Formats;
using Portolan.Exploration.Operations;
using Portolan.Proxy.Gateway;
using Portolan.Proxy.Hosting;
using Portolan.Proxy.Operations;
using Portolan.Proxy.Trails;
using Portolan.Sparql;

namespace Portolan.Proxy.Reference;

/// <summary>The OpenAPI document. An operation's entry comes from its declaration.</summary>
internal static class ApiDocument
{
    private static readonly Parameter[] Protocol =
    [
        Parameter.Text("query", "A SPARQL query. Without one, GET describes the service."),
        CommonParameters.DefaultGraph,
        CommonParameters.NamedGraph,
    ];

    public static OpenApiDocument Of(OperationCatalog catalog)
    {
        var (paths, results) = (
            new OpenApiPaths(),
            ResultFormats.Tables.Concat(ResultFormats.Graphs).ToList()
        );
        var update = Parameter.Text("update", "A SPARQL update, if updates are allowed.");
        Add(
            "/sparql",
            HttpMethod.Get,
            "The SPARQL 1.1 Protocol, with Portolan's functions.",
            Protocol,
            results
        );
        Add(
            "/sparql",
            HttpMethod.Post,
            "The SPARQL 1.1 Protocol, with Portolan's functions.",
            [.. Protocol, update],
            results
        );
        foreach (var operation in catalog.All)
        {
            AddOperation($"/{operation.Name}", operation);
        }

        Add("/trails", HttpMethod.Post, "Opens a trail, and gives its id and endpoint.", [], [], "201");
        Add(
            "/trails/{id}",
            HttpMethod.Get,
            "The queries of a trail, with the top nodes of their answers.",
            [],
            []
        );
        Add("/trails/{id}", HttpMethod.Delete, "Forgets a trail.", [], [], "204");
        Add(
            "/trails/{id}/sparql",
            HttpMethod.Get,
            "/sparql, noting the top nodes of each answer.",
            Protocol,
            results
        );
        Add(
            "/trails/{id}/sparql",
            HttpMethod.Post,
            "/sparql, noting the top nodes of each answer.",
            [.. Protocol, update],
            results
        );
        AddOperation("/trails/{id}/associations", new TrailAssociations(catalog.Find("associations")!));
        Add(
            "/explorer/about",
            HttpMethod.Get,
            "The kind of data that the proxy serves, and the prefixes that it knows.",
            [],
            []
        );
        Add(
            "/healthz",
            HttpMethod.Get,
            "Whether the process runs. It never depends on the endpoint.",
            [],
            []
        );
        Add("/readyz", HttpMethod.Get, "Whether the proxy should be sent requests.", [], []);
        Add("/metrics", HttpMethod.Get, "Metrics for Prometheus.", [], []);
        return new OpenApiDocument
        {
            Info = new()
            {
                Title = "Portolan",
                Version = "1",
                Description = "A reverse proxy for SPARQL endpoints.",
            },
            Servers = [new() { Url = "." }],
            Paths = paths,
        };

        void AddOperation(string path, IOperation operation)
        {
            foreach (
                var method in OperationsFeature
                    .MethodsOf(operation)
                    .Where(method => method != HttpMethods.Head)
            )
            {
                Add(
                    path,
                    new HttpMethod(method),
                    operation.Summary,
                    [.. operation.Parameters, .. CommonParameters.All],
                    Delivery.Formats
                );
            }
        }

        void Add(
            string path,
            HttpMethod method,
            string summary,
            Parameter[] parameters,
            IReadOnlyList<Format> formats,
            string status = "200"
        )
        {
            paths.TryAdd(path, new OpenApiPathItem());
            ((OpenApiPathItem)paths[path]).AddOperation(
                method,
                new OpenApiOperation
                {
                    Summary = summary,
                    Parameters =
                    [
                        .. path.Contains("{id}", StringComparison.Ordinal)
                            ?
                            [
                                InUrl(
                                    Parameter.Text("id", "The trail's id.") with
                                    {
                                        Required = true,
                                    },
                                    ParameterLocation.Path
                                ),
                            ]
                            : Array.Empty<OpenApiParameter>(),
                        .. method == HttpMethod.Get
                            ? parameters.Select(parameter => InUrl(parameter, ParameterLocation.Query))
                            : [],
                    ],
                    RequestBody =
                        method == HttpMethod.Post && parameters.Length > 0
                            ? Body(parameters, isProtocol: path.EndsWith("sparql", StringComparison.Ordinal))
                            : null,
                    Responses = new()
                    {
                        [status] = Response("Success.", formats.Select(format => format.MediaTypes[0])),
                        ["default"] = Response("An RFC 9457 problem document.", [Problem.MediaType]),
                    },
                }
            );
        }
    }

    private static OpenApiResponse Response(string description, IEnumerable<string> types) =>
        new()
        {
            Description = description,
            Content = types.ToDictionary(type => type, _ => new OpenApiMediaType()),
        };

    private static OpenApiParameter InUrl(Parameter parameter, ParameterLocation place) =>
        new()
        {
            Name = parameter.Name,
            In = place,
            Required = parameter.Required,
            Description = parameter.Description,
            Schema = Schema(parameter),
        };

    private static OpenApiRequestBody Body(Parameter[] parameters, bool isProtocol)
    {
        var schema = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = parameters.ToDictionary(
                parameter => parameter.Name,
                IOpenApiSchema (parameter) => Schema(parameter)
            ),
            Required = parameters
                .Where(parameter => parameter.Required)
                .Select(parameter => parameter.Name)
                .ToHashSet(),
        };
        var form = parameters.Any(parameter => parameter.Kind == ParameterKind.Document)
            ? "multipart/form-data"
            : SparqlRequest.FormType;
        string[] types = isProtocol ? [form] : [form, "application/json"];
        return new()
        {
            Content = types.ToDictionary(type => type, _ => new OpenApiMediaType { Schema = schema }),
        };
    }

    private static OpenApiSchema Schema(Parameter parameter)
    {
        var type = parameter.Kind switch
        {
            ParameterKind.Flag => JsonSchemaType.Boolean,
            ParameterKind.WholeNumber => JsonSchemaType.Integer,
            ParameterKind.Number => JsonSchemaType.Number,
            _ => JsonSchemaType.String,
        };
        var value = new OpenApiSchema
        {
            Type = type,
            Format = parameter.Kind == ParameterKind.Document ? "binary" : null,
            Enum = [.. parameter.Choices.Select(choice => JsonValue.Create(choice))],
            Default =
                parameter.Default is not { } text ? null
                : type == JsonSchemaType.String ? JsonValue.Create(text)
                : JsonNode.Parse(text),
        };
        return parameter.Repeats ? new OpenApiSchema { Type = JsonSchemaType.Array, Items = value } : value;
    }
}
