using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Nesting;

/// <summary>A view as a nested graph in JSON, and as a graphset in RDF. <see cref="SavedView"/> reads both back.</summary>
internal sealed class NestedAnswer : Answer
{
    public const string TypeName = "Nested";

    private readonly NestedView _view;
    private readonly ILookup<Term, PropertyPage> _pages;

    public NestedAnswer(NestedView view, TermTable terms)
        : base(TypeName, terms)
    {
        _view = view;
        _pages = view.Pages.ToLookup(page => page.Name);
        Edges = SortEdges(view.Graphset.ToRdf().Select(TripleOf), terms);
        var ends = Edges.SelectMany(edge => new[] { edge.Subject, edge.Target });
        Nodes = terms.Sort(view.Graphset.Graphs.Keys.Select(terms.Intern).Concat(ends));
        Seeds = view.Roots.Select(terms.Intern).ToHashSet();
        foreach (var term in Nodes.Concat(Edges.Select(edge => edge.Predicate)))
        {
            if (view.Labels.TryGetValue(terms[term], out var label))
            {
                Labels[term] = label;
            }
        }
    }

    /// <summary>What an operation on views has to say besides: flags, and the members of a core.</summary>
    public IReadOnlyList<(string Name, bool Holds)> Verdicts { get; init; } = [];

    public IReadOnlyList<Term>? Core { get; init; }

    public override bool ListsGraph => false;

    public override void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteNumber("formatVersion", FormatVersion);
        foreach (var (name, holds) in Verdicts)
        {
            json.WriteBoolean(name, holds);
        }

        if (Core is not null)
        {
            json.WriteIds("core", Core.Select(Terms.Intern), Terms);
        }

        var layout = new NestedLayout(_view);
        if (layout.Roots is [var first, ..])
        {
            WriteGraph(json, first, layout);
        }

        json.WriteObjects("others", layout.Roots.Skip(1), root => WriteGraph(json, root, layout));
    }

    protected internal override IEnumerable<Statement> Content() => _view.Names.SelectMany(QuadsOf);

    protected internal override IEnumerable<Statement> Description(Term answer)
    {
        var pages = _view.Names.SelectMany(PagesOf).ToList();
        var pageNodes = pages.Select((_, position) => Term.Blank($"pt-page{position}")).ToList();
        return
        [
            .. Verdicts.Select(verdict => About(verdict.Name, Term.Of(verdict.Holds))),
            .. (Core ?? []).Select(member => About("core", member)),
            .. _view.Roots.Select(root => About("root", root)),
            .. _view.Names.Select(name => About("graph", name)),
            .. pageNodes.Select(node => About("property", node)),
            .. pageNodes.Zip(pages, DescribePage).SelectMany(statements => statements),
        ];

        Statement About(string property, Term value) => new(answer, Pt.Named(property), value);
    }

    protected internal override IEnumerable<int> Unlabelled() => Nodes;

    internal override IEnumerable<int> VocabularyTerms() =>
        base.VocabularyTerms().Concat(_view.Pages.Select(page => Terms.Intern(page.Predicate)));

    private static Statement[] DescribePage(Term node, PropertyPage page) =>
        [
            new(node, Pt.Named("of"), page.Name),
            new(node, Pt.Named("predicate"), page.Predicate),
            new(node, Pt.Named("direction"), Term.Literal(NestedView.Sign(page.Direction))),
            new(node, Pt.Named("count"), Term.Of(page.Count)),
            new(node, Pt.Named("offset"), Term.Of(page.Offset)),
        ];

    private Triple TripleOf(Statement statement) =>
        new(
            Terms.Intern(statement.Subject),
            Terms.Intern(statement.Predicate),
            Terms.Intern(statement.Target)
        );

    /// <summary>A loop is two edges of its graph, and one triple.</summary>
    private IEnumerable<Statement> QuadsOf(Term name) =>
        _view.EdgesOf(name).Select(edge => edge.From(name) with { Graph = name }).Distinct();

    private IEnumerable<PropertyPage> PagesOf(Term name) =>
        _pages[name]
            .OrderBy(page => page.Direction)
            .ThenBy(page => page.Predicate.Id, StringComparer.Ordinal);

    private void WriteGraph(Utf8JsonWriter json, Term name, NestedLayout layout)
    {
        WriteLabelled(json, "id", name);
        json.WriteObjects("edges", _view.EdgesOf(name), edge => WriteEdge(json, name, edge, layout));

        var valuesShown = _view
            .Graphset.Graphs[name]
            .CountBy(edge => (edge.Predicate, edge.Direction))
            .ToDictionary();
        json.WriteObjects("properties", PagesOf(name), page =>
            WritePage(json, page, valuesShown.GetValueOrDefault((page.Predicate, page.Direction)))
        );
    }

    private void WriteEdge(Utf8JsonWriter json, Term name, PlainEdge edge, NestedLayout layout)
    {
        WriteLabelled(json, "predicate", edge.Predicate);
        json.WriteString("direction", NestedView.Sign(edge.Direction));
        json.WriteSources(SourcesOf(TripleOf(edge.From(name))));
        json.WriteStartObject("node");
        if (layout.NestsAt(name, edge))
        {
            WriteGraph(json, edge.Node, layout);
        }
        else if (_view.Graphset.Graphs.ContainsKey(edge.Node))
        {
            json.WriteString("ref", edge.Node.Id);
        }
        else
        {
            WriteLabelled(json, "id", edge.Node);
        }

        json.WriteEndObject();
    }

    private void WritePage(Utf8JsonWriter json, PropertyPage page, int valuesShown)
    {
        WriteLabelled(json, "predicate", page.Predicate);
        json.WriteString("direction", NestedView.Sign(page.Direction));
        json.WriteNumber("count", page.Count);
        json.WriteNumber("offset", page.Offset);
        var next = (long)page.Offset + valuesShown;
        if (next < page.Count)
        {
            json.WriteNumber("next", next);
        }
    }

    private void WriteLabelled(Utf8JsonWriter json, string key, Term term)
    {
        json.WriteString(key, term.Id);
        json.WriteIfAny("label", LabelOf(Terms.Intern(term)));
    }
}
