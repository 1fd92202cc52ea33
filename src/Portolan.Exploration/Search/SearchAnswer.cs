using System.Text.Json;
using Portolan.Exploration.Formats;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Search;

internal sealed class SearchAnswer : Answer
{
    private readonly Dictionary<int, SearchHit> _hits;
    private readonly string? _index;

    public SearchAnswer(TermTable terms, List<SearchHit> hits, FoundLabels found)
        : base("Search", terms)
    {
        _hits = hits.ToDictionary(hit => hit.Node);
        _index = found.Index == SearchIndex.None ? null : Parameter.Spell(found.Index);
        Nodes = [.. hits.Select(hit => hit.Node)];
        Results = Nodes.ToHashSet();
        AlwaysLabelled = true;
        AsOf = found.AsOf;
        Sampled = found.Sampled;
        OwnLabelPredicates = found.Scheme.Own;
        foreach (var hit in hits)
        {
            if (hit.Label is { } label)
            {
                Labels[hit.Node] = label;
            }
        }
    }

    public override void WriteMembers(Utf8JsonWriter json) => json.WriteIfAny("index", _index);

    public override void WriteNodeMembers(Utf8JsonWriter json, int node)
    {
        var hit = _hits[node];
        json.WriteString("matched", hit.Match.Label.Label.Value);
        json.WriteNumber("links", hit.Links);
        json.WriteIfAny("description", hit.Description?.Value);
        json.WriteObjects("types", hit.Types, type =>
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
            foreach (var type in _hits[node].Types)
            {
                yield return new Statement(Terms[node], Rdf.Type, Terms[type]);
            }

            if (_hits[node].Description is { } description)
            {
                yield return new Statement(Terms[node], Rdfs.Comment, description);
            }
        }
    }

    protected internal override IEnumerable<Statement> Description(Term answer) =>
        _index is null ? [] : [new(answer, Pt.Named("index"), Term.Literal(_index))];

    protected internal override IEnumerable<int> Unlabelled() => [];

    internal override IEnumerable<int> VocabularyTerms() => _hits.Values.SelectMany(hit => hit.Types);
}
