using System.Text.Json;
using Portolan.Exploration.Facets.Grammar;
using Portolan.Exploration.Formats;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Facets;

internal sealed class FacetsAnswer : Answer
{
    private readonly FacetView _view;
    private readonly string _sparql;
    private readonly ClassPrinter _printer;

    public FacetsAnswer(FacetView view, string sparql, ClassPrinter printer, TermTable terms)
        : base("Facets", terms)
    {
        _view = view;
        _sparql = sparql;
        _printer = printer;
        Nodes = view.Page.Nodes;
        Results = Nodes.ToHashSet();
        AlwaysLabelled = true;
        Sampled = view.IsSampled;
        AsOf = view.AsOf;
        Note = view.Note;
        foreach (var (node, label) in view.Page.BlankLabels ?? new Dictionary<int, Term>())
        {
            Labels[node] = label;
        }
    }

    public override bool ListsGraph => false;

    public override void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteString("query", _printer.Print(_view.Query));
        json.WriteString("sparql", _sparql);
        json.WriteNumber("count", _view.Count);
        json.WriteStartArray("extent");
        foreach (var node in Nodes)
        {
            json.WriteNode(this, node);
        }

        json.WriteEndArray();
        WriteIndex(json, "index", _view.Index);

        var words = QueryWords();
        json.WriteObjects("words", words, word => WriteWord(json, word));
        json.WriteObjects("links", Links(words), link => WriteLink(json, link));
    }

    protected internal override IEnumerable<Statement> Details()
    {
        foreach (var (position, term) in _view.AllIndexTerms.Index())
        {
            var node = Term.Blank($"pt-term{position + 1}");
            yield return new Statement(node, Rdf.Type, Pt.Named("IndexTerm"));
            yield return new Statement(node, Pt.Named("term"), Term.Literal(_printer.Print(term.Term)));
            yield return new Statement(node, Pt.Named("count"), Term.Of(term.Count));
            yield return new Statement(node, Pt.Named("intent"), Term.Of(term.Intent));
        }
    }

    protected internal override IEnumerable<Statement> Description(Term answer) =>
        [
            new(answer, Pt.Named("query"), Term.Literal(_printer.Print(_view.Query))),
            new(answer, Pt.Named("sparql"), Term.Literal(_sparql)),
            new(answer, Pt.Named("count"), Term.Of(_view.Count)),
        ];

    protected internal override IEnumerable<int> Unlabelled()
    {
        var shown = _view.AllIndexTerms.Select(term => term.Leaf).Append(_view.Query);
        var named = shown.SelectMany(_printer.Words).Select(word => word.Named).OfType<Term>();
        var instances = _view.Page.BlankLabels is null ? Nodes : Nodes.Where(node => !Terms[node].IsBlank);
        return named.Select(Terms.Intern).Concat(instances);
    }

    private static void WriteLink(Utf8JsonWriter json, PrintedLink link)
    {
        json.WriteString("kind", Parameter.Spell(link.Kind));
        json.WriteString("label", link.Label);
        json.WriteIfAny("term", link.Term);
        json.WriteString("query", link.Query);
    }

    /// <summary>The reversals of an empty extent would be empty too, so it has none.</summary>
    private List<QueryWord> QueryWords()
    {
        var words = _printer.Words(_view.Query);
        return _view.Count > 0 ? [.. words] : [.. words.Select(word => word with { Reversal = null })];
    }

    private IEnumerable<PrintedLink> Links(List<QueryWord> words)
    {
        yield return new PrintedLink(LinkKind.Home, "?", Term: null, _printer.Print(ComplexClass.Top));
        if (_view.Count == 0)
        {
            yield break;
        }

        foreach (var word in words)
        {
            if (word.Reversal is { } reversal)
            {
                yield return new PrintedLink(
                    LinkKind.Reversal,
                    word.Text.Trim(),
                    Term: null,
                    _printer.Print(reversal)
                );
            }
        }

        foreach (var link in FacetLinks.Of(_view, Terms))
        {
            var term = _printer.Print(link.Term);
            var label = link.Kind == LinkKind.Exclude ? "not " + term : term;
            yield return new PrintedLink(link.Kind, label, term, _printer.Print(link.Query));
        }
    }

    private void WriteWord(Utf8JsonWriter json, QueryWord word)
    {
        json.WriteString("text", word.Text);
        json.WriteString("label", Caption(word));
        if (word.Reversal is { } reversal)
        {
            json.WriteString("query", _printer.Print(reversal));
        }
    }

    private void WriteIndex(Utf8JsonWriter json, string name, IEnumerable<IndexTerm> terms) =>
        json.WriteObjects(name, terms, term => WriteIndexTerm(json, term));

    private void WriteIndexTerm(Utf8JsonWriter json, IndexTerm term)
    {
        var words = _printer.Words(term.Leaf).ToList();
        json.WriteString("term", _printer.Print(term.Term));
        json.WriteString("kind", Parameter.Spell(term.Kind));
        json.WriteString("label", string.Concat(words.Select(Caption)));
        json.WriteIfAny("id", words.Find(word => word.Named is not null)?.Named?.Id);
        json.WriteNumber("count", term.Count);
        json.WriteBoolean("intent", term.Intent);
        json.WriteIf("expandable", term.Expandable);
        if (term.NextValues is { } next)
        {
            json.WriteNumber("next", next);
        }

        WriteIndex(json, "children", term.Children);
    }

    private string Caption(QueryWord word) =>
        word.Named is { } term ? this.CaptionOf(Terms.Intern(term)) : word.Text;

    private sealed record PrintedLink(LinkKind Kind, string Label, string? Term, string Query);
}
