using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Maps;

/// <summary>What decides a region, as a JSON object of /region's parameters that means the same on any proxy.</summary>
internal sealed partial record RegionSpecification(string Json)
{
    // What a specification does not state, it takes from the request that it is part of.
    private static readonly Parameter[] Scope =
    [
        CommonParameters.DefaultGraph,
        CommonParameters.NamedGraph,
        CommonParameters.Exclude,
        CommonParameters.Schema,
        CommonParameters.Ontology,
        CommonParameters.Source,
        CommonParameters.SameAs,
    ];

    public static RegionSpecification Of(Arguments arguments)
    {
        var json = new JsonObject
        {
            [RegionOperation.Seed.Name] = List(
                arguments.All(RegionOperation.Seed).Select(seed => seed.IsIri ? Bracket(seed.Value) : seed.Id)
            ),
            [RegionOperation.Expression.Name] = ExpressionWithPrefixes(arguments),
            [RegionOperation.Kept.Name] = Parameter.Spell(arguments.Get(RegionOperation.Kept)),
            [CommonParameters.Schema.Name] = arguments.Get(CommonParameters.Schema),
            [CommonParameters.Exclude.Name] = List(arguments.All(CommonParameters.Exclude).Select(Bracket)),
            [CommonParameters.DefaultGraph.Name] = List(arguments.All(CommonParameters.DefaultGraph)),
            [CommonParameters.NamedGraph.Name] = List(arguments.All(CommonParameters.NamedGraph)),
        };

        // Without it, a specification stays equal to one that was saved before the parameter existed.
        if (arguments.Get(CommonParameters.Ontology))
        {
            json[CommonParameters.Ontology.Name] = true;
        }

        if (arguments.Has(CommonParameters.Source))
        {
            json[CommonParameters.Source.Name] = List(
                arguments.All(CommonParameters.Source).Distinct().Order(StringComparer.Ordinal)
            );
        }

        if (arguments.Get(CommonParameters.SameAs))
        {
            json[CommonParameters.SameAs.Name] = true;
        }

        return new RegionSpecification(json.ToJsonString(Readable));

        static string Bracket(string iri) => $"<{iri}>";

        static JsonArray List(IEnumerable<string> values) =>
            [.. values.Select(value => JsonValue.Create(value))];
    }

    /// <summary>A specification as a saved map holds it, in the one spelling that makes equal ones equal.</summary>
    public static RegionSpecification Read(JsonElement json)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            throw PortolanException.BadRequest("A specification is a JSON object.");
        }

        return new RegionSpecification(JsonSerializer.Serialize(json, Readable));
    }

    private static JsonSerializerOptions Readable { get; } =
        new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>A JSON object as the arguments of an operation, and the view that they ask for within a larger request.</summary>
    public static (Arguments Arguments, GraphView Graph) Open(
        JsonElement json,
        IOperation operation,
        Arguments request,
        GraphView graph
    )
    {
        var stated = json.EnumerateObject().SelectMany(PairsOf).ToList();
        var inherited = request.Given.Where(pair =>
            Scope.Any(parameter => parameter.Name == pair.Key) && !stated.Exists(own => own.Key == pair.Key)
        );
        var arguments = new Arguments(operation, [.. stated, .. inherited], request.Settings);
        var visit = graph.Visit.With(graph.Budget, CommonParameters.DatasetOf(arguments));
        return (arguments, CommonParameters.OpenView(arguments, graph.Source, visit));
    }

    public IEnumerable<Term> Seeds(Arguments request, GraphView graph)
    {
        var (arguments, _) = Open(JsonElement.Parse(Json), new RegionOperation(), request, graph);
        return arguments.All(RegionOperation.Seed);
    }

    public Task<Region> FindAsync(Arguments request, GraphView graph)
    {
        var (arguments, view) = Open(JsonElement.Parse(Json), new RegionOperation(), request, graph);
        return RegionOperation.FindAsync(arguments, view);
    }

    /// <summary>The expression as it was typed, after a PREFIX line for each of this proxy's own prefixes that it uses.</summary>
    private static string ExpressionWithPrefixes(Arguments arguments)
    {
        var expression = arguments.Given.Single(pair => pair.Key == RegionOperation.Expression.Name).Value;
        var outsideIris = WebAddress().Replace(expression, " ");
        var lines = arguments
            .Settings.Prefixes.Namespaces.Except(Prefixes.Common.Namespaces)
            .Where(prefix => outsideIris.Contains(prefix.Key + ":", StringComparison.Ordinal))
            .Select(prefix => $"PREFIX {prefix.Key}: <{prefix.Value}> ")
            .Where(line => !expression.Contains(line, StringComparison.Ordinal));
        return string.Concat(lines) + expression;
    }

    [GeneratedRegex(@"<\w+://[^<>\s]*>")]
    private static partial Regex WebAddress();

    private static IEnumerable<KeyValuePair<string, string>> PairsOf(JsonProperty member)
    {
        JsonElement[] values =
            member.Value.ValueKind == JsonValueKind.Array
                ? [.. member.Value.EnumerateArray()]
                : [member.Value];
        foreach (var value in values)
        {
            var text = value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();
            yield return KeyValuePair.Create(member.Name, text);
        }
    }
}
