using System.Globalization;
using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Nesting;

/// <summary>
/// Reads a nested graph in JSON, a graphset in TriG, or any RDF graph. Every released format version is read here.
/// </summary>
internal sealed class SavedView
{
    private readonly List<(Term Name, IEnumerable<PlainEdge> Edges)> _graphs = [];
    private readonly List<PropertyPage> _pages = [];
    private readonly Dictionary<Term, Term> _labels = [];

    /// <exception cref="PortolanException">It is none of these.</exception>
    public static NestedView Read(string document)
    {
        try
        {
            return Documents.AsJson(document) is { } json
                ? new SavedView().FromJson(json)
                : FromRdf(RdfReader.Parse(document));
        }
        catch (Exception fault)
            when (fault
                    is JsonException
                        or InvalidOperationException
                        or KeyNotFoundException
                        or FormatException
                        or OverflowException
            )
        {
            throw new PortolanException(
                Fault.BadRequest,
                $"It is not a whole nested graph or graphset. {fault.Message}",
                fault
            );
        }
    }

    private static NestedView FromRdf(IReadOnlyList<Statement> statements)
    {
        var about = statements
            .Where(statement => statement.Graph is null)
            .ToLookup(statement => (statement.Subject, statement.Predicate), s => s.Target);
        Term[] selves =
        [
            .. statements
                .Where(s => s.Predicate == Rdf.Type && s.Target == Pt.Named(NestedAnswer.TypeName))
                .Select(s => s.Subject),
        ];
        if (selves.Length == 0 && statements.All(statement => statement.Graph is null))
        {
            return new NestedView(Graphset.FromRdf(statements), []);
        }

        Stated("formatVersion").ToList().ForEach(version => Documents.CheckVersion(version.Value));
        var named = statements.Where(statement => statement.Graph is not null).ToList();
        if (
            named.Count == 0
            && Stated("property").Any(page => Whole(page, "count") > Whole(page, "offset"))
            && Stated("limit").All(limit => limit.Value != "0")
        )
        {
            throw PortolanException.BadRequest(
                "Its syntax has no named graphs. Save a view as TriG, N-Quads, JSON-LD or JSON."
            );
        }

        var graphs = named.Select(statement =>
            (
                statement.Graph!.Value,
                Graphset.EdgesOf(statement.Graph.Value, statement).ToList() is [_, ..] edges
                    ? edges.AsEnumerable()
                    : throw PortolanException.BadRequest(
                        $"The graph {statement.Graph} has a triple that is not about {statement.Graph}."
                    )
            )
        );
        return new NestedView(
            new Graphset([
                .. Stated("graph").Select(name => (name, Enumerable.Empty<PlainEdge>())),
                .. graphs,
            ]),
            [.. Stated("root")]
        )
        {
            Pages =
            [
                .. Stated("property")
                    .Select(page => new PropertyPage(
                        One(page, "of"),
                        One(page, "predicate"),
                        NestedView.ReadSign(One(page, "direction").Value),
                        Whole(page, "count"),
                        Whole(page, "offset")
                    )),
            ],
            Labels = about
                .Where(values => values.Key.Predicate == Rdfs.Label)
                .ToDictionary(values => values.Key.Subject, values => values.First()),
            Complete = Stated("complete").All(value => value.Value is "true" or "1"),
        };

        IEnumerable<Term> Stated(string property) =>
            selves.SelectMany(self => about[(self, Pt.Named(property))]);

        Term One(Term page, string property) => about[(page, Pt.Named(property))].Single();

        int Whole(Term page, string property) =>
            int.Parse(One(page, property).Value, CultureInfo.InvariantCulture);
    }

    private static JsonElement[] Items(JsonElement json, string name) =>
        json.TryGetProperty(name, out var items) ? [.. items.EnumerateArray()] : [];

    private NestedView FromJson(JsonElement json)
    {
        var isSaved = json.TryGetProperty("formatVersion", out var version);
        Documents.CheckVersion(isSaved ? version.GetRawText() : "1");
        Term[] roots = isSaved && !json.TryGetProperty("id", out _) ? [] : [ReadNode(json)];
        Array.ForEach(Items(json, "others"), other => ReadNode(other));
        return new NestedView(new Graphset(_graphs), roots)
        {
            Pages = _pages,
            Labels = _labels,
            Complete = !json.TryGetProperty("complete", out var complete) || complete.GetBoolean(),
        };
    }

    /// <remarks>The JSON parser's limit on depth bounds the recursion.</remarks>
    private Term ReadNode(JsonElement node)
    {
        var name = ReadName(node, node.TryGetProperty("ref", out _) ? "ref" : "id");
        if (node.TryGetProperty("edges", out _))
        {
            PlainEdge[] edges =
            [
                .. Items(node, "edges")
                    .Select(edge => new PlainEdge(
                        ReadName(edge, "predicate"),
                        Sign(edge),
                        ReadNode(edge.GetProperty("node"))
                    )),
            ];
            _graphs.Add(
                edges
                    .Select(edge => edge.From(name))
                    .All(triple => !triple.Subject.IsLiteral && triple.Predicate.IsIri) && !name.IsLiteral
                    ? (name, edges)
                    : throw PortolanException.BadRequest($"An edge of {name} is not an RDF triple.")
            );
            _pages.AddRange(
                Items(node, "properties")
                    .Select(page => new PropertyPage(
                        name,
                        ReadName(page, "predicate"),
                        Sign(page),
                        page.GetProperty("count").GetInt32(),
                        page.GetProperty("offset").GetInt32()
                    ))
            );
        }

        return name;

        static Direction Sign(JsonElement json) =>
            NestedView.ReadSign(json.GetProperty("direction").GetString());
    }

    private Term ReadName(JsonElement json, string key)
    {
        var name = Documents.TermAt(json, key);
        if (json.TryGetProperty("label", out var label) && label.GetString() is { } text)
        {
            _labels[name] = Term.Literal(text);
        }

        return name;
    }
}
