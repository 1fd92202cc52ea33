using System.Text.Json;
using System.Text.Json.Nodes;
using ModelContextProtocol.Protocol;
using Portolan.Exploration.Operations;

namespace Portolan.Proxy.Routes.Mcp.Tools;

/// <summary>Makes a tool's entry from declared parameters. A model reads the list at every turn, so it is kept short.</summary>
internal static class ToolListing
{
    public static Tool Of(string name, string summary, IEnumerable<Parameter> parameters, ToolGuide guide)
    {
        var offered = parameters
            .Where(parameter => parameter.Required || guide.Offered?.Contains(parameter.Name) != false)
            .ToList();
        var example = guide.Example is null ? null : $"Example: {guide.Example}";
        return new Tool
        {
            // Many clients refuse a slash in a name.
            Name = name.Replace('/', '_'),
            Description = string.Join(' ', new[] { summary, guide.Hint, example }.OfType<string>()),
            InputSchema = JsonSerializer.SerializeToElement(SchemaOf(offered, guide)),
            Annotations = new ToolAnnotations { ReadOnlyHint = true },
        };
    }

    private static JsonObject SchemaOf(List<Parameter> parameters, ToolGuide guide)
    {
        var properties = new JsonObject();
        var required = new JsonArray();
        foreach (var parameter in parameters)
        {
            properties[parameter.Name] = SchemaOf(parameter, guide);
            if (parameter.Required)
            {
                required.Add(parameter.Name);
            }
        }

        var schema = new JsonObject { ["type"] = "object", ["properties"] = properties };
        if (required.Count > 0)
        {
            schema["required"] = required;
        }

        return schema;
    }

    private static JsonObject SchemaOf(Parameter parameter, ToolGuide guide)
    {
        var byDefault = guide.Defaults.FirstOrDefault(pair => pair.Key == parameter.Name).Value
            ?? parameter.Default;
        var type = TypeOf(parameter.Kind);
        var schema = new JsonObject { ["type"] = type };
        if (parameter.Choices.Count > 0)
        {
            schema["enum"] = new JsonArray([.. parameter.Choices.Select(choice => JsonValue.Create(choice))]);
        }

        if (parameter.Repeats)
        {
            schema = new JsonObject { ["type"] = "array", ["items"] = schema };
        }
        else if (byDefault is not (null or "0" or "false"))
        {
            schema["default"] = type == "string" ? JsonValue.Create(byDefault) : JsonNode.Parse(byDefault);
        }

        var isDocument = parameter.Kind == ParameterKind.Document;
        schema["description"] =
            isDocument && guide.Documents is { } documents ? documents : parameter.Description;
        return schema;
    }

    private static string TypeOf(ParameterKind kind) =>
        kind switch
        {
            ParameterKind.Flag => "boolean",
            ParameterKind.WholeNumber => "integer",
            ParameterKind.Number => "number",
            ParameterKind.Document => "object",
            _ => "string",
        };
}
