using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Mcp.Text;

/// <summary>The classes, each with the predicates that its instances have and the classes that those lead to.</summary>
internal sealed class OverviewLayout(Answer answer) : AnswerLayout(answer)
{
    private const int TermsKept = 30;

    private readonly ILookup<(int Class, Term Predicate), int> _targets = answer.Edges.ToLookup(
        edge => (edge.Subject, answer.Terms[edge.Predicate]),
        edge => edge.Target
    );

    protected override IEnumerable<string> Findings(Speller speller)
    {
        var totals =
            $"Triples: {Speller.Number(Json.NumberAt("triples"))}. Classes: {Speller.Number(Json.NumberAt("classes"))}.";
        var classes = speller.List(
            "Instances:",
            Answer.Nodes,
            node => Instances(node, speller),
            total: Json.NumberAt("classes"),
            keep: TermsKept
        );
        var predicates = speller.List(
            "Predicates:",
            Json.ItemsAt("predicates"),
            item => Counted(item, speller),
            keep: TermsKept
        );
        var graphs = speller.List("Named graphs:", Json.ItemsAt("graphs"), item => Counted(item, speller));
        return classes
            .Prepend(totals)
            .Concat(predicates)
            .Concat(graphs)
            .Concat(Answer.Nodes.SelectMany(node => Properties(node, speller)));
    }

    private static string Counted(JsonElement item, Speller speller) =>
        $"{speller.Predicate(item.TermAt("id"))} {Speller.Number(item.NumberAt("count"))}";

    private string Instances(int node, Speller speller) =>
        $"{speller.Predicate(Answer.Terms[node])} {Speller.Number(MembersOf(node).NumberAt("count"))}";

    private IEnumerable<string> Properties(int node, Speller speller)
    {
        var properties = Array.FindAll(MembersOf(node).ItemsAt("properties"), property =>
            property.TermAt("id") != Rdf.Type
        );
        return speller.List($"{speller.Id(Answer.Terms[node])} has", properties, property =>
        {
            var targets = string.Join(
                '|',
                _targets[(node, property.TermAt("id"))].Select(target => speller.Id(Answer.Terms[target]))
            );
            return targets.Length == 0
                ? Counted(property, speller)
                : $"{Counted(property, speller)} -> {targets}";
        });
    }
}
