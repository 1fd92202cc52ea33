using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Maps.Algebra;

/// <summary>A map that was written as JSON or RDF, read back. Every format version that was ever released is read here.</summary>
internal sealed class SavedMap
{
    public HashSet<Term> Nodes { get; } = [];

    public List<(Term From, Term To)> Edges { get; } = [];

    public HashSet<Term> Results { get; } = [];

    public Dictionary<Term, Term> Labels { get; } = [];

    public List<RegionSpecification> Specifications { get; } = [];

    public bool Complete { get; private set; } = true;

    public static SavedMap FromJson(JsonElement json)
    {
        if (!json.TryGetProperty("formatVersion", out var version))
        {
            throw NotAMap();
        }

        Documents.CheckVersion(version.GetRawText());
        var map = new SavedMap
        {
            Complete = !json.TryGetProperty("complete", out var complete) || complete.GetBoolean(),
        };
        map.Specifications.AddRange(Items(json, "specifications").Select(RegionSpecification.Read));
        foreach (var node in Items(json, "nodes"))
        {
            map.AddNode(node);
        }

        foreach (var edge in Items(json, "edges"))
        {
            map.AddEdge(Documents.TermAt(edge, "source"), Documents.TermAt(edge, "target"));
        }

        return map;
    }

    public static SavedMap FromRdf(IReadOnlyList<Statement> statements)
    {
        var values = statements.ToLookup(
            statement => (statement.Subject, statement.Predicate),
            statement => statement.Target
        );
        var answer = FindAnswerNode(statements);
        var map = new SavedMap { Complete = Stated("complete").All(value => value.Value is "true" or "1") };
        map.Specifications.AddRange(
            Stated("specification").Select(text => RegionSpecification.Read(JsonElement.Parse(text.Value)))
        );
        map.Nodes.UnionWith(Stated("member"));
        map.Results.UnionWith(Stated("result"));
        foreach (var statement in statements)
        {
            map.AddEdgeOrLabel(statement);
        }

        // RDF has no triple for an edge that starts at a literal, so such an edge is described.
        foreach (var edge in values[(answer, MapAnswer.LiteralEdge)])
        {
            map.AddEdge(values[(edge, Pt.Named("from"))].Single(), values[(edge, Pt.Named("to"))].Single());
        }

        return map;

        IEnumerable<Term> Stated(string property) => values[(answer, Pt.Named(property))];
    }

    /// <summary>The one node that describes the map, whose format version must be known.</summary>
    private static Term FindAnswerNode(IReadOnlyList<Statement> statements)
    {
        var formatVersion = Pt.Named("formatVersion");
        if (statements.Where(statement => statement.Predicate == formatVersion).ToList() is not [var version])
        {
            throw NotAMap();
        }

        var typing = version with { Predicate = Rdf.Type, Target = Pt.Named(MapAnswer.TypeName) };
        if (!statements.Contains(typing))
        {
            throw NotAMap();
        }

        Documents.CheckVersion(version.Target.Value);
        return version.Subject;
    }

    private static PortolanException NotAMap() =>
        PortolanException.BadRequest(
            "It is neither a specification, such as {\"seed\": …, \"expr\": …}, nor a map that /map wrote in JSON, "
                + "or in RDF without meta=false."
        );

    private static JsonElement.ArrayEnumerator Items(JsonElement json, string name) =>
        json.TryGetProperty(name, out var items) ? items.EnumerateArray() : throw NotAMap();

    private void AddNode(JsonElement node)
    {
        var term = Documents.TermAt(node, "id");
        Nodes.Add(term);
        if (node.TryGetProperty("result", out var result) && result.GetBoolean())
        {
            Results.Add(term);
        }

        if (node.TryGetProperty("label", out var label) && label.GetString() is { } text)
        {
            Labels[term] = Term.Literal(text);
        }
    }

    private void AddEdgeOrLabel(Statement statement)
    {
        if (statement.Predicate == Pt.Reaches)
        {
            AddEdge(statement.Subject, statement.Target);
        }
        else if (statement.Predicate == Rdfs.Label && statement.Target.IsLiteral)
        {
            Labels[statement.Subject] = statement.Target;
        }
    }

    private void AddEdge(Term from, Term to)
    {
        Nodes.UnionWith([from, to]);
        Edges.Add((from, to));
    }
}
