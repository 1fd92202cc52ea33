using System.Text.Json;
using Portolan.Exploration.Operations;

namespace Portolan.Proxy.Routes.Mcp.Text;

/// <summary>A line for each predicate, with its count and a page of its values.</summary>
internal sealed class NeighboursLayout(Answer answer) : AnswerLayout(answer)
{
    protected override IEnumerable<string> Findings(Speller speller) =>
        Json.ItemsAt("properties")
            .SelectMany(property => Lines(property, speller))
            .DefaultIfEmpty("No links.");

    private static IEnumerable<string> Lines(JsonElement property, Speller speller)
    {
        var count = property.NumberAt("count");
        var heading = $"{Arrow(property, speller)} {Speller.Number(count)}";
        var values = property.ItemsAt("values");
        return values.Length == 0
            ? [heading]
            : speller.List($"{heading}:", values, value => speller.Node(value.AsTerm()), total: count);
    }
}
