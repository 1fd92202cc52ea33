using System.Globalization;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Nesting;

/// <summary>Reads a view that was saved as a graphset in RDF, or any RDF graph as one.</summary>
internal sealed class SavedRdfView
{
    private readonly ILookup<(Term Subject, Term Predicate), Term> _about;
    private readonly List<Statement> _inGraphs;
    private readonly Term[] _answers;

    private SavedRdfView(IReadOnlyList<Statement> statements)
    {
        _about = statements
            .Where(statement => statement.Graph is null)
            .ToLookup(statement => (statement.Subject, statement.Predicate), statement => statement.Target);
        _inGraphs = [.. statements.Where(statement => statement.Graph is not null)];
        _answers =
        [
            .. statements
                .Where(statement =>
                    statement.Predicate == Rdf.Type && statement.Target == Pt.Named(NestedAnswer.TypeName)
                )
                .Select(statement => statement.Subject),
        ];
    }

    private bool IsPlainGraph => _answers.Length == 0 && _inGraphs.Count == 0;

    /// <summary>Whether it says that it holds values, but was saved in a syntax such as Turtle, which drops named graphs.</summary>
    private bool HasLostItsGraphs =>
        _inGraphs.Count == 0
        && Stated("property").Any(page => Number(page, "count") > Number(page, "offset"))
        && Stated("limit").All(limit => limit.Value != "0");

    public static NestedView Read(IReadOnlyList<Statement> statements)
    {
        var saved = new SavedRdfView(statements);
        return saved.IsPlainGraph ? new NestedView(Graphset.FromRdf(statements), []) : saved.Read();
    }

    private static (Term Name, IEnumerable<PlainEdge> Edges) GraphOf(Statement statement)
    {
        var name = statement.Graph!.Value;
        var edges = Graphset.EdgesOf(name, statement).ToList();
        if (edges.Count == 0)
        {
            throw PortolanException.BadRequest($"The graph {name} has a triple that is not about {name}.");
        }

        return (name, edges);
    }

    private NestedView Read()
    {
        foreach (var version in Stated("formatVersion"))
        {
            Documents.CheckVersion(version.Value);
        }

        if (HasLostItsGraphs)
        {
            throw PortolanException.BadRequest(
                "Its syntax has no named graphs. Save a view as TriG, N-Quads, JSON-LD or JSON."
            );
        }

        var listed = Stated("graph").Select(name => (name, Enumerable.Empty<PlainEdge>()));
        return new NestedView(new Graphset([.. listed, .. _inGraphs.Select(GraphOf)]), [.. Stated("root")])
        {
            Pages = [.. Stated("property").Select(PageOf)],
            Labels = _about
                .Where(values => values.Key.Predicate == Rdfs.Label)
                .ToDictionary(values => values.Key.Subject, values => values.First()),
            Complete = Stated("complete").All(value => value.Value is "true" or "1"),
        };
    }

    private PropertyPage PageOf(Term page) =>
        new(
            One(page, "of"),
            One(page, "predicate"),
            NestedView.ReadSign(One(page, "direction").Value),
            Number(page, "count"),
            Number(page, "offset")
        );

    private IEnumerable<Term> Stated(string property) =>
        _answers.SelectMany(answer => _about[(answer, Pt.Named(property))]);

    private Term One(Term page, string property) => _about[(page, Pt.Named(property))].Single();

    private int Number(Term page, string property) =>
        int.Parse(One(page, property).Value, CultureInfo.InvariantCulture);
}
