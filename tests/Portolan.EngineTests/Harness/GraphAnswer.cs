using System.Text.Json;
using Portolan.Proxy.Transport;

namespace Portolan.EngineTests.Harness;

/// <summary>
/// A JSON answer as sorted lists. A blank node with a label goes by it, so a split one shows twice and a merged one is missed.
/// </summary>
internal sealed class GraphAnswer
{
    public GraphAnswer(JsonElement json)
    {
        Json = json;
        var nodes = json.GetProperty("nodes").EnumerateArray().ToList();
        var names = nodes.ToDictionary(Id, node =>
            Id(node).StartsWith("_:", StringComparison.Ordinal) && node.TryGetProperty("label", out var label)
                ? label.GetString()!
                : Id(node)
        );
        Nodes = Sorted(names.Values);
        Results = Sorted(
            nodes
                .Where(node => node.TryGetProperty("result", out var result) && result.GetBoolean())
                .Select(node => names[Id(node)])
        );
        Edges =
        [
            .. json.GetProperty("edges")
                .EnumerateArray()
                .Select(edge => new Edge(
                    names[Text(edge, "source")],
                    Text(edge, "predicate"),
                    names[Text(edge, "target")]
                )),
        ];

        static string Id(JsonElement node) => Text(node, "id");
    }

    public JsonElement Json { get; }

    public string[] Nodes { get; }

    public string[] Results { get; }

    public Edge[] Edges { get; }

    public string[] Pairs => Sorted(Edges.Select(edge => (edge.Source, edge.Target)));

    public bool Complete => Json.GetProperty("complete").GetBoolean();

    public int UpstreamRequests => Json.GetProperty("stats").GetProperty("upstreamRequests").GetInt32();

    public static async Task<JsonElement> BodyAsync(HttpResponseMessage response) =>
        JsonElement.Parse(await response.Content.ReadAsStringAsync());

    public static string Text(JsonElement json, string name) => json.GetProperty(name).GetString()!;

    public static string[] Sorted<T>(IEnumerable<T> items) =>
        [.. items.Select(item => item!.ToString()!).Order(StringComparer.Ordinal)];
}
