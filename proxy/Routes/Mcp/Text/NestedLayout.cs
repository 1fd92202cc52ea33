using System.Text.Json;
using Portolan.Exploration.Operations;

namespace Portolan.Proxy.Routes.Mcp.Text;

/// <summary>A nested view as its edges, with the counts of the properties that it holds only a page of.</summary>
internal sealed class NestedLayout(Answer answer) : GraphLayout(answer)
{
    protected override IEnumerable<string> Findings(Speller speller)
    {
        var verdicts = Json.LinesExcept(
            speller,
            "formatVersion",
            "id",
            "label",
            "edges",
            "properties",
            "others"
        );
        var pages = Json.ItemsAt("others").Prepend(Json).SelectMany(graph => PartialPages(graph, speller));
        return verdicts.Concat(pages).Concat(Edges(speller)).DefaultIfEmpty("No edges.");
    }

    private static IEnumerable<string> PartialPages(JsonElement graph, Speller speller)
    {
        var own = graph
            .ItemsAt("properties")
            .Where(property => property.TryGetProperty("next", out _))
            .Select(property =>
                $"{speller.Node(graph.TermAt("id"))} {Arrow(property, speller)} {Speller.Number(property.NumberAt("count"))} in all; "
                + $"the next page starts at offset {property.NumberAt("next")}."
            );
        return own.Concat(
            graph.ItemsAt("edges").SelectMany(edge => PartialPages(edge.GetProperty("node"), speller))
        );
    }
}
