using System.Text.Json;
using Portolan.Exploration.Formats;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Search;

/// <param name="Matched">The label that holds the words, which need not be the node's best.</param>
/// <param name="Links">How many triples point at it.</param>
internal sealed record SearchHit(int Node, string Matched, int Links);

internal sealed class SearchAnswer(
    TermTable terms,
    Dictionary<int, SearchHit> hits,
    Dictionary<int, int[]> types,
    Dictionary<int, Term> descriptions
) : Answer("Search", terms)
{
    public override void WriteNodeMembers(Utf8JsonWriter json, int node)
    {
        json.WriteString("matched", hits[node].Matched);
        json.WriteNumber("links", hits[node].Links);
        json.WriteIfAny(
            "description",
            descriptions.TryGetValue(node, out var description) ? description.Value : null
        );
        json.WriteObjects("types", types[node], type =>
        {
            json.WriteString("id", Terms[type].Id);
            json.WriteString("label", this.CaptionOf(type));
        });
    }

    protected internal override IEnumerable<Statement> Details()
    {
        foreach (var (index, node) in Nodes.Index())
        {
            yield return new Statement(Terms[node], Pt.Named("rank"), Term.Of(index + 1));
            foreach (var type in types[node])
            {
                yield return new Statement(Terms[node], Rdf.Type, Terms[type]);
            }

            if (descriptions.TryGetValue(node, out var description))
            {
                yield return new Statement(Terms[node], Rdfs.Comment, description);
            }
        }
    }

    protected internal override IEnumerable<int> Unlabelled() =>
        Nodes.Concat(types.Values.SelectMany(own => own));
}
