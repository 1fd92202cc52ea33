using System.Text;
using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Mcp.Text;

/// <summary>A path on each line, the best first.</summary>
internal sealed class PathsLayout(Answer answer) : AnswerLayout(answer)
{
    private JsonElement[] Paths =>
        field ??= [
            .. Json.ItemsAt("paths"),
            .. Json.ItemsAt("associations").SelectMany(association => association.ItemsAt("paths")),
        ];

    protected override IEnumerable<string> Findings(Speller speller) =>
        Json.LinesExcept(speller, "paths", "associations", "statistics")
            .Prepend(
                Paths.Length == 0 ? "No paths." : $"{Speller.Counted(Paths.Length, "path")}, the best first."
            )
            .Concat(Paths.Select(path => Line(path, speller)));

    private static string Line(JsonElement path, Speller speller)
    {
        var nodes = Array.ConvertAll(path.ItemsAt("nodes"), node => node.AsTerm());
        var line = new StringBuilder(speller.Node(nodes[0]));
        foreach (var (index, step) in path.ItemsAt("steps").Index())
        {
            line.Append(' ').Append(ArrowOf(step, from: nodes[index], speller));
            line.Append(' ').Append(speller.Node(nodes[index + 1]));
        }

        return line.Append(path.BracedExcept(speller, "nodes", "steps", "length", "score", "weights"))
            .ToString();
    }

    /// <summary>Parallel triples are one step. Where they point both ways, the backward ones have a ^, as in a property path.</summary>
    private static string ArrowOf(JsonElement step, Term from, Speller speller)
    {
        var byIsForward = step.EnumerateArray()
            .ToLookup(
                edge => edge.TermAt("source") == from,
                edge => speller.Predicate(edge.TermAt("predicate"))
            );
        if (!byIsForward.Contains(true))
        {
            return Arrow(string.Join('|', byIsForward[false]), Direction.In);
        }

        var backward = byIsForward[false].Select(predicate => $"^{predicate}");
        return Arrow(string.Join('|', byIsForward[true].Concat(backward)), Direction.Out);
    }
}
