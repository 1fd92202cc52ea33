using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Nesting;

/// <summary>A view as a nested graph in JSON, and as a graphset in RDF. <see cref="SavedView"/> reads both back.</summary>
internal sealed class NestedAnswer : Answer
{
    public const string TypeName = "Nested";

    // JSON parsers limit nesting, commonly to 64, and each level here takes three.
    private const int DeepestLevel = 18;

    private readonly NestedView _view;
    private readonly ILookup<Term, PropertyPage> _pages;

    public NestedAnswer(NestedView view, TermTable terms)
        : base(TypeName, terms)
    {
        _view = view;
        _pages = view.Pages.ToLookup(page => page.Name);
        Edges = SortEdges(
            view.Graphset.ToRdf()
                .Select(t => new Triple(
                    terms.Intern(t.Subject),
                    terms.Intern(t.Predicate),
                    terms.Intern(t.Target)
                )),
            terms
        );
        Nodes = terms.Sort(
            view.Graphset.Graphs.Keys.Select(terms.Intern)
                .Concat(Edges.SelectMany(edge => new[] { edge.Subject, edge.Target }))
        );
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

    private IEnumerable<Term> Names =>
        _view.Graphset.Graphs.Keys.OrderBy(name => name.Id, StringComparer.Ordinal);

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

        var (roots, homes) = Arrange();
        if (roots is [var first, ..])
        {
            WriteGraph(json, first, homes);
        }

        json.WriteObjects("others", roots.Skip(1), root => WriteGraph(json, root, homes));
    }

    protected internal override IEnumerable<Statement> Content() =>
        Names.SelectMany(name =>
            EdgesOf(name).Select(edge => edge.From(name) with { Graph = name }).Distinct()
        );

    protected internal override IEnumerable<Statement> Description(Term answer)
    {
        var pages = Names
            .SelectMany(PagesOf)
            .Select((page, index) => (Self: Term.Blank($"pt-page{index}"), Page: page))
            .ToList();
        return
        [
            .. Verdicts.Select(verdict => new Statement(
                answer,
                Pt.Named(verdict.Name),
                Term.Of(verdict.Holds)
            )),
            .. (Core ?? []).Select(member => new Statement(answer, Pt.Named("core"), member)),
            .. _view.Roots.Select(root => new Statement(answer, Pt.Named("root"), root)),
            .. Names.Select(name => new Statement(answer, Pt.Named("graph"), name)),
            .. pages.Select(page => new Statement(answer, Pt.Named("property"), page.Self)),
            .. pages.SelectMany(
                IEnumerable<Statement> (each) =>
                    [
                        new(each.Self, Pt.Named("of"), each.Page.Name),
                        new(each.Self, Pt.Named("predicate"), each.Page.Predicate),
                        new(
                            each.Self,
                            Pt.Named("direction"),
                            Term.Literal(NestedView.Sign(each.Page.Direction))
                        ),
                        new(each.Self, Pt.Named("count"), Term.Of(each.Page.Count)),
                        new(each.Self, Pt.Named("offset"), Term.Of(each.Page.Offset)),
                    ]
            ),
        ];
    }

    protected internal override IEnumerable<int> Unlabelled() => Nodes;

    internal override IEnumerable<int> VocabularyTerms() =>
        base.VocabularyTerms().Concat(_view.Pages.Select(page => Terms.Intern(page.Predicate)));

    private Triple TripleOf(Statement statement) =>
        new(
            Terms.Intern(statement.Subject),
            Terms.Intern(statement.Predicate),
            Terms.Intern(statement.Target)
        );

    private IEnumerable<PlainEdge> EdgesOf(Term name) =>
        _view
            .Graphset.Graphs[name]
            .OrderBy(edge => edge.Direction)
            .ThenBy(edge => edge.Predicate.Id, StringComparer.Ordinal)
            .ThenBy(edge => edge.Node.Id, StringComparer.Ordinal);

    private IEnumerable<PropertyPage> PagesOf(Term name) =>
        _pages[name]
            .OrderBy(page => page.Direction)
            .ThenBy(page => page.Predicate.Id, StringComparer.Ordinal);

    /// <summary>Gives each graph the one place where it is written out: the nearest to a root.</summary>
    private (List<Term> Roots, HashSet<(Term Outer, PlainEdge Edge)> Homes) Arrange()
    {
        var roots = new List<Term>();
        var homes = new HashSet<(Term, PlainEdge)>();
        var placed = new HashSet<Term>();
        var core = GraphsetCore.Of(_view.Graphset, _view.Roots);
        var candidates = core.Members.Concat(Names).OrderBy(name => !_view.Roots.Contains(name));
        foreach (var root in candidates.Where(placed.Add))
        {
            roots.Add(root);
            var open = new Queue<(Term Name, int Level)>([(root, 1)]);
            while (open.TryDequeue(out var outer) && outer.Level < DeepestLevel)
            {
                foreach (var edge in EdgesOf(outer.Name))
                {
                    if (_view.Graphset.Graphs.ContainsKey(edge.Node) && placed.Add(edge.Node))
                    {
                        homes.Add((outer.Name, edge));
                        open.Enqueue((edge.Node, outer.Level + 1));
                    }
                }
            }
        }

        return (roots, homes);
    }

    private void WriteGraph(Utf8JsonWriter json, Term name, HashSet<(Term, PlainEdge)> homes)
    {
        WriteName(json, "id", name);
        json.WriteObjects("edges", EdgesOf(name), edge =>
        {
            json.WriteString("predicate", edge.Predicate.Id);
            json.WriteIfAny("label", LabelOf(Terms.Intern(edge.Predicate)));
            json.WriteString("direction", NestedView.Sign(edge.Direction));
            json.WriteSources(SourcesOf(TripleOf(edge.From(name))));
            json.WriteStartObject("node");
            if (homes.Contains((name, edge)))
            {
                WriteGraph(json, edge.Node, homes);
            }
            else
            {
                WriteName(json, _view.Graphset.Graphs.ContainsKey(edge.Node) ? "ref" : "id", edge.Node);
            }

            json.WriteEndObject();
        });
        var held = _view
            .Graphset.Graphs[name]
            .CountBy(edge => (edge.Predicate, edge.Direction))
            .ToDictionary();
        json.WriteObjects("properties", PagesOf(name), page =>
        {
            WriteName(json, "predicate", page.Predicate);
            json.WriteString("direction", NestedView.Sign(page.Direction));
            json.WriteNumber("count", page.Count);
            json.WriteNumber("offset", page.Offset);
            var next = (long)page.Offset + held.GetValueOrDefault((page.Predicate, page.Direction));
            if (next < page.Count)
            {
                json.WriteNumber("next", next);
            }
        });
    }

    private void WriteName(Utf8JsonWriter json, string key, Term name)
    {
        json.WriteString(key, name.Id);
        json.WriteIfAny("label", key == "ref" ? null : LabelOf(Terms.Intern(name)));
    }
}
