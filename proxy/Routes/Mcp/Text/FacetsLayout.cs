using System.Text.Json;
using Portolan.Exploration.Operations;

namespace Portolan.Proxy.Routes.Mcp.Text;

/// <summary>A query's instances, and the conditions that can be added to it, each with the count that it would leave.</summary>
internal sealed class FacetsLayout(Answer answer) : AnswerLayout(answer)
{
    protected override IEnumerable<string> Findings(Speller speller)
    {
        var count = Json.NumberAt("count");
        var estimate = Json.TryGetProperty("sampled", out _) ? " Only a sample was counted." : "";
        string[] summary =
        [
            $"{Speller.Counted(count, "instance")} of: {speller.Sentence(Json.TextAt("query")!)}{estimate}",
        ];
        var instances = speller.List(
            "Instances:",
            Answer.Nodes,
            node => speller.Node(Answer.Terms[node]),
            total: count
        );
        var conditions = Json.ItemsAt("index").SelectMany(term => Lines(term, indent: "", speller));
        return count == 0
            ? summary
            : summary
                .Concat(instances)
                .Append(
                    "Conditions to add to q with \"and\", and how many instances meet each. expand opens one marked +."
                )
                .Concat(conditions);
    }

    private static IEnumerable<string> Lines(JsonElement term, string indent, Speller speller)
    {
        var condition = speller.Sentence(term.TextAt("term")!);
        var children = term.ItemsAt("children");
        var canOpen = term.TryGetProperty("expandable", out _) && children.Length == 0;
        var label = term.TextAt("id") is { } id ? speller.Gloss(Members.TermOf(id)) : "";
        yield return $"{indent}{condition}{label} = {Speller.Number(term.NumberAt("count"))}{(canOpen ? " +" : "")}";

        foreach (var line in children.SelectMany(child => Lines(child, indent + "  ", speller)))
        {
            yield return line;
        }

        if (term.TryGetProperty("next", out var next))
        {
            yield return $"{indent}  … more with value-offset={next}";
        }
    }
}
