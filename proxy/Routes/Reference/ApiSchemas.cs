using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Portolan.Exploration.Operations;

namespace Portolan.Proxy.Routes.Reference;

/// <summary>The JSON schemas of parameters, and of the problem document.</summary>
internal static class ApiSchemas
{
    public static OpenApiSchema Of(IReadOnlyList<Parameter> parameters) =>
        new()
        {
            Type = JsonSchemaType.Object,
            Properties = parameters.ToDictionary(
                parameter => parameter.Name,
                IOpenApiSchema (parameter) => Of(parameter)
            ),
            Required = parameters
                .Where(parameter => parameter.Required)
                .Select(parameter => parameter.Name)
                .ToHashSet(),
        };

    public static OpenApiSchema Of(Parameter parameter)
    {
        var type = TypeOf(parameter.Kind);
        var value = new OpenApiSchema
        {
            Type = type,
            Format = parameter.Kind == ParameterKind.Document ? "binary" : null,
            Enum = [.. parameter.Choices.Select(choice => JsonValue.Create(choice))],
        };
        if (parameter.Default is { } text)
        {
            value.Default = type == JsonSchemaType.String ? JsonValue.Create(text) : JsonNode.Parse(text);
        }

        return parameter.Repeats ? ListOf(value) : value;
    }

    public static OpenApiSchema Problem() =>
        Record(
            required: ["type", "title", "status", "detail"],
            new()
            {
                ["type"] = Text("The kind of failure, such as urn:portolan:problem:bad-request."),
                ["title"] = Text("The kind of failure, in words."),
                ["status"] = WholeNumber("The HTTP status."),
                ["detail"] = Text("The cause."),
                ["parameter"] = Text("The parameter at fault."),
                ["position"] = WholeNumber("Where in its value the fault is, counted from 0."),
                ["expected"] = ListOf(Text("What would have been valid there.")),
                ["candidates"] = ListOf(Candidate()),
                ["retryAfter"] = WholeNumber("Seconds to wait before trying again."),
            }
        );

    private static OpenApiSchema Candidate()
    {
        var type = Record(
            required: ["id", "label"],
            new() { ["id"] = Text("The IRI of a class."), ["label"] = Text("Its label.") }
        );
        return Record(
            required: ["id", "label", "types"],
            new()
            {
                ["id"] = Text("A term that an ambiguous or unknown name may have meant."),
                ["label"] = Text("Its label."),
                ["description"] = Text("Its description."),
                ["types"] = ListOf(type),
            }
        );
    }

    private static JsonSchemaType TypeOf(ParameterKind kind) =>
        kind switch
        {
            ParameterKind.Flag => JsonSchemaType.Boolean,
            ParameterKind.WholeNumber => JsonSchemaType.Integer,
            ParameterKind.Number => JsonSchemaType.Number,
            _ => JsonSchemaType.String,
        };

    private static OpenApiSchema Record(
        HashSet<string> required,
        Dictionary<string, IOpenApiSchema> members
    ) =>
        new()
        {
            Type = JsonSchemaType.Object,
            Required = required,
            Properties = members,
        };

    private static OpenApiSchema ListOf(OpenApiSchema item) =>
        new() { Type = JsonSchemaType.Array, Items = item };

    private static OpenApiSchema Text(string description) =>
        new() { Type = JsonSchemaType.String, Description = description };

    private static OpenApiSchema WholeNumber(string description) =>
        new() { Type = JsonSchemaType.Integer, Description = description };
}
