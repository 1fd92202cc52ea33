using System.Text.Json;
using Portolan.Exploration.Nesting;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Neighbours;

/// <summary>The groups, largest first. Its nodes are those of their pages.</summary>
internal sealed class NeighboursAnswer : Answer
{
    private readonly List<NeighbourGroup> _groups;

    public NeighboursAnswer(TermTable terms, IEnumerable<NeighbourGroup> groups)
        : base("Neighbours", terms)
    {
        _groups =
        [
            .. groups
                .OrderByDescending(group => group.Count)
                .ThenBy(group => terms[group.Predicate].Value, StringComparer.Ordinal)
                .ThenBy(group => group.Direction),
        ];
        Nodes = [.. terms.Sort(_groups.SelectMany(group => group.Page))];
    }

    public override void WriteMembers(Utf8JsonWriter json) =>
        json.WriteObjects("properties", _groups, group =>
        {
            json.WriteString("predicate", Terms[group.Predicate].Id);
            json.WriteIfAny("label", LabelOf(group.Predicate));
            json.WriteString("direction", NestedView.Sign(group.Direction));
            json.WriteNumber("count", group.Count);
            json.WriteIds("values", group.Page, Terms);
        });

    protected internal override IEnumerable<Statement> Details()
    {
        foreach (var (index, group) in _groups.Index())
        {
            var node = Term.Blank($"pt-property-{index}");
            yield return new Statement(node, Pt.Named("predicate"), Terms[group.Predicate]);
            yield return new Statement(
                node,
                Pt.Named("direction"),
                Term.Literal(NestedView.Sign(group.Direction))
            );
            yield return new Statement(node, Pt.Named("count"), Term.Of(group.Count));
            foreach (var value in group.Page)
            {
                yield return new Statement(node, Pt.Named("value"), Terms[value]);
            }
        }
    }

    internal override IEnumerable<int> VocabularyTerms() => _groups.Select(group => group.Predicate);
}
