using System.Globalization;
using Microsoft.OpenApi;
using Portolan.Exploration.Operations;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Routes.Reference;

/// <summary>The OpenAPI document.</summary>
internal static class ApiDocument
{
    public static OpenApiDocument Of(OperationCatalog catalog)
    {
        var document = new OpenApiDocument
        {
            Info = new()
            {
                Title = "Portolan",
                Version = "1",
                Description = "A reverse proxy for SPARQL endpoints.",
            },
            Servers = [new() { Url = "." }],
            Paths = [],
        };
        document.AddComponent(nameof(Problem), ApiSchemas.Problem());
        foreach (var routes in ApiRoutes.Of(catalog).GroupBy(route => route.Path))
        {
            document.Paths[routes.Key] = new OpenApiPathItem
            {
                Operations = routes.ToDictionary(route => route.Method, route => EntryOf(route, document)),
            };
        }

        return document;
    }

    private static OpenApiOperation EntryOf(ApiRoute route, OpenApiDocument document)
    {
        var entry = new OpenApiOperation
        {
            Summary = route.Summary,
            Parameters = [],
            Responses = ResponsesOf(route, document),
        };
        if (route.PathParameter is { } segment)
        {
            entry.Parameters.Add(InUrl(segment, ParameterLocation.Path));
        }

        if (route.BodyTypes.Count > 0)
        {
            entry.RequestBody = new OpenApiRequestBody
            {
                Content = Content(route.BodyTypes, ApiSchemas.Of(route.Parameters)),
            };
            return entry;
        }

        foreach (var parameter in route.Parameters)
        {
            entry.Parameters.Add(InUrl(parameter, ParameterLocation.Query));
        }

        return entry;
    }

    private static OpenApiResponses ResponsesOf(ApiRoute route, OpenApiDocument document) =>
        new()
        {
            [route.Status.ToString(CultureInfo.InvariantCulture)] = new OpenApiResponse
            {
                Description = "Success.",
                Content = Content(route.AnswerTypes, schema: null),
            },
            ["default"] = new OpenApiResponse
            {
                Description = "An RFC 9457 problem document.",
                Content = Content([Problem.MediaType], new OpenApiSchemaReference(nameof(Problem), document)),
            },
        };

    private static Dictionary<string, OpenApiMediaType> Content(
        IEnumerable<string> types,
        IOpenApiSchema? schema
    ) => types.ToDictionary(type => type, _ => new OpenApiMediaType { Schema = schema });

    private static OpenApiParameter InUrl(Parameter parameter, ParameterLocation place) =>
        new()
        {
            Name = parameter.Name,
            In = place,
            Required = parameter.Required,
            Description = parameter.Description,
            Schema = ApiSchemas.Of(parameter),
        };
}
