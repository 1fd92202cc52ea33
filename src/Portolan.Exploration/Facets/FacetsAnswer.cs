using System.Text.Json;
using Portolan.Exploration.Facets.Grammar;
using Portolan.Exploration.Formats;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Facets;

/// <summary>A local view (section 4): a query, a page of its extent, and its index.</summary>
internal sealed record FacetView(ComplexClass Query, long Count, int[] Page, List<IndexTerm> Index)
{
    public bool IsSample { get; init; }
}

internal sealed class FacetsAnswer : Answer
{
    private readonly FacetView _view;
    private readonly string _sparql;
    private readonly ClassPrinter _printer;

    public FacetsAnswer(FacetView view, string sparql, ClassPrinter printer, TermTable terms)
        : base("Facets", terms)
    {
        (_view, _sparql, _printer) = (view, sparql, printer);
        (Nodes, Results, AlwaysLabelled) = (view.Page, view.Page.ToHashSet(), true);
        Note = view.Count == 0 ? "Nothing matches the query." : null;
    }

    public override bool ListsGraph => false;

    public override void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteString("query", _printer.Print(_view.Query));
        json.WriteString("sparql", _sparql);
        json.WriteNumber("count", _view.Count);
        json.WriteIf("sampled", _view.IsSample);
        json.WriteStartArray("extent");
        Array.ForEach(_view.Page, node => json.WriteNode(this, node));
        json.WriteEndArray();
        WriteIndex(json, "index", _view.Index);

        var words = _printer
            .Words(_view.Query)
            .Select(word => _view.Count > 0 ? word : word with { Reversal = null })
            .ToList();
        json.WriteObjects("words", words, word =>
        {
            json.WriteString("text", word.Text);
            json.WriteString("label", Caption(word));
            json.WriteIfAny("query", word.Reversal is { } reversal ? _printer.Print(reversal) : null);
        });
        (string Kind, string Label, ComplexClass? Term, ComplexClass Query)[] links =
        [
            ("home", "?", null, ComplexClass.Top),
            .. words
                .Where(word => word.Reversal is not null)
                .Select(word => ("reversal", word.Text.Trim(), (ComplexClass?)null, word.Reversal!)),
            .. _view.Count == 0
                ? []
                : FacetLinks
                    .Of(_view.Query, All(_view.Index), _view.Page.Select(node => Terms[node]))
                    .Select(link =>
                        (
                            link.Kind,
                            (link.Kind == "exclude" ? "not " : "") + _printer.Print(link.Term!),
                            link.Term,
                            link.Query
                        )
                    ),
        ];
        json.WriteObjects("links", links, link =>
        {
            json.WriteString("kind", link.Kind);
            json.WriteString("label", link.Label);
            json.WriteIfAny("term", link.Term is { } term ? _printer.Print(term) : null);
            json.WriteString("query", _printer.Print(link.Query));
        });
    }

    protected internal override IEnumerable<Statement> Details() =>
        All(_view.Index)
            .SelectMany(
                IEnumerable<Statement> (term, index) =>
                {
                    var self = Term.Blank($"pt-term{index + 1}");
                    return
                    [
                        new(self, Rdf.Type, Pt.Named("IndexTerm")),
                        new(self, Pt.Named("term"), Term.Literal(_printer.Print(term.Term))),
                        new(self, Pt.Named("count"), Term.Of(term.Count)),
                        new(self, Pt.Named("intent"), Term.Of(term.Intent)),
                    ];
                }
            );

    protected internal override IEnumerable<Statement> Description(Term answer) =>
        [
            new(answer, Pt.Named("query"), Term.Literal(_printer.Print(_view.Query))),
            new(answer, Pt.Named("sparql"), Term.Literal(_sparql)),
            new(answer, Pt.Named("count"), Term.Of(_view.Count)),
        ];

    protected internal override IEnumerable<int> Unlabelled() =>
        All(_view.Index)
            .Select(term => term.Leaf)
            .Append(_view.Query)
            .SelectMany(_printer.Words)
            .Select(word => word.Named)
            .OfType<Term>()
            .Select(Terms.Intern)
            .Concat(Nodes);

    private static IEnumerable<IndexTerm> All(List<IndexTerm> terms) =>
        terms.SelectMany(term => All(term.Children).Prepend(term));

    private string Caption(QueryWord word) =>
        word.Named is { } term ? this.CaptionOf(Terms.Intern(term)) : word.Text;

    private void WriteIndex(Utf8JsonWriter json, string name, List<IndexTerm> terms) =>
        json.WriteObjects(name, terms, term =>
        {
            var words = _printer.Words(term.Leaf).ToList();
            json.WriteString("term", _printer.Print(term.Term));
            json.WriteString("kind", term.Kind);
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
        });
}
