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
            var term = Documents.TermAt(node, "id");
            map.Nodes.Add(term);
            if (node.TryGetProperty("result", out var result) && result.GetBoolean())
            {
                map.Results.Add(term);
            }

            if (node.TryGetProperty("label", out var label) && label.GetString() is { } text)
            {
                map.Labels[term] = Term.Literal(text);
            }
        }

        foreach (var edge in Items(json, "edges"))
        {
            map.AddEdge(Documents.TermAt(edge, "source"), Documents.TermAt(edge, "target"));
        }

        return map;
    }

    public static SavedMap FromRdf(IReadOnlyList<Statement> statements)
    {
        var described = statements
            .Where(statement => statement.Predicate == Pt.Named("formatVersion"))
            .ToList();
        if (
            described is not [var version]
            || !statements.Contains(
                version with
                {
                    Predicate = Rdf.Type,
                    Target = Pt.Named(MapAnswer.TypeName),
                }
            )
        )
        {
            throw NotAMap();
        }

        Documents.CheckVersion(version.Target.Value);
        var about = statements
            .Where(statement => statement.Subject == version.Subject)
            .ToLookup(statement => statement.Predicate, statement => statement.Target);
        var map = new SavedMap
        {
            Complete = about[Pt.Named("complete")].All(value => value.Value is "true" or "1"),
        };
        map.Specifications.AddRange(
            about[Pt.Named("specification")]
                .Select(text => RegionSpecification.Read(JsonElement.Parse(text.Value)))
        );
        map.Nodes.UnionWith(about[Pt.Named("member")]);
        map.Results.UnionWith(about[Pt.Named("result")]);
        foreach (var (subject, predicate, target, _) in statements)
        {
            if (predicate == Pt.Reaches)
            {
                map.AddEdge(subject, target);
            }
            else if (predicate == Rdfs.Label && target.IsLiteral)
            {
                map.Labels[subject] = target;
            }
        }

        // RDF has no triple for an edge that starts at a literal, so such an edge is described.
        var ends = statements.ToLookup(
            statement => (statement.Subject, statement.Predicate),
            statement => statement.Target
        );
        foreach (var edge in about[MapAnswer.LiteralEdge])
        {
            map.AddEdge(ends[(edge, Pt.Named("from"))].Single(), ends[(edge, Pt.Named("to"))].Single());
        }

        return map;
    }

    private static PortolanException NotAMap() =>
        PortolanException.BadRequest(
            "It is neither a specification, such as {\"seed\": …, \"expr\": …}, nor a map that /map wrote in JSON, "
                + "or in RDF without meta=false."
        );

    private static JsonElement.ArrayEnumerator Items(JsonElement json, string name) =>
        json.TryGetProperty(name, out var items) ? items.EnumerateArray() : throw NotAMap();

    private void AddEdge(Term from, Term to)
    {
        Nodes.UnionWith([from, to]);
        Edges.Add((from, to));
    }
}
