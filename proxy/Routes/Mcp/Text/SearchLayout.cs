using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Mcp.Text;

/// <summary>A line for each node that was found, with what tells it from its namesakes.</summary>
internal sealed class SearchLayout(Answer answer) : AnswerLayout(answer)
{
    private const int LongestDescription = 200;

    public static string Line(Term node, IEnumerable<Term> types, string? description, Speller speller)
    {
        var line = speller.Node(node);
        if (string.Join(", ", types.Select(speller.Predicate)) is [_, ..] classes)
        {
            line += $" a {classes}";
        }

        return description is null ? line : $"{line} — {Speller.OneLine(description, LongestDescription)}";
    }

    protected override IEnumerable<string> Findings(Speller speller) =>
        Answer
            .Nodes.Select(node => Line(node, speller))
            .DefaultIfEmpty("No matches. Try fewer words, or overview for the classes.");

    private string Line(int node, Speller speller)
    {
        var hit = MembersOf(node);
        var line = Line(
            Answer.Terms[node],
            hit.ItemsAt("types").Select(type => type.TermAt("id")),
            hit.TextAt("description"),
            speller
        );
        var matched = hit.TextAt("matched");
        var isBySynonym = matched is not null && matched != Answer.LabelOf(node);
        return isBySynonym ? $"{line} (found as {TermSyntax.Quote(matched!)})" : line;
    }
}
