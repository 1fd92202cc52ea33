using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Graphs;
using Portolan.Graphs.Federation;

namespace Portolan.Exploration.Maps;

/// <summary>A map. Written in RDF or JSON it is a saved map, which the algebra reads back.</summary>
internal sealed class MapAnswer : Answer
{
    public const string TypeName = "Map";

    public MapAnswer(NavigationGraph map, IEnumerable<RegionSpecification> specifications, TermTable terms)
        : base(TypeName, terms)
    {
        var reaches = terms.Intern(Pt.Reaches);
        Map = map;
        Specifications =
        [
            .. specifications.Distinct().OrderBy(specification => specification.Json, StringComparer.Ordinal),
        ];
        Nodes = map.Nodes;
        Edges = [.. map.Edges.Select(edge => new Triple(edge.From, reaches, edge.To))];
    }

    /// <summary>The property that describes an edge from a literal, which cannot be the subject of a triple.</summary>
    public static Term LiteralEdge { get; } = Pt.Named("literalEdge");

    public NavigationGraph Map { get; }

    /// <summary>The regions that it is a map of: one, unless it comes from the algebra.</summary>
    public IReadOnlyList<RegionSpecification> Specifications { get; }

    /// <summary>The region itself, if the map was drawn from just one.</summary>
    public Region? Region { get; init; }

    public int? RegionNodes { get; init; }

    public Zoom? Zoom { get; init; }

    public IReadOnlyDictionary<(int From, int To), Route>? Routes { get; init; }

    /// <summary>Each edge as a node with <c>pt:from</c> and <c>pt:to</c>, which is a value of the answer's property.</summary>
    public static IEnumerable<Statement> DescribeEdges(
        Term answer,
        Term property,
        IEnumerable<Triple> edges,
        TermTable terms
    )
    {
        foreach (var (index, edge) in edges.Index())
        {
            var node = Term.Blank($"pt-{property.Value[Pt.Namespace.Length..]}{index}");
            yield return new Statement(answer, property, node);
            yield return new Statement(node, Pt.Named("from"), terms[edge.Subject]);
            yield return new Statement(node, Pt.Named("to"), terms[edge.Target]);
        }
    }

    public override void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteStartArray("specifications");
        foreach (var specification in Specifications)
        {
            json.WriteRawValue(specification.Json);
        }

        json.WriteEndArray();
        if (RegionNodes is { } count)
        {
            json.WriteNumber("regionNodes", count);
        }

        if (Zoom is not null)
        {
            json.WriteNumber("k", Zoom.K);
            json.WriteNumber("measureMax", Zoom.Measures.Values.DefaultIfEmpty().Max());
        }
    }

    public override void WriteNodeMembers(Utf8JsonWriter json, int node)
    {
        if (Zoom is not null)
        {
            json.WriteNumber("measure", Zoom.Measures[node]);
        }
    }

    public override void WriteEdgeMembers(Utf8JsonWriter json, Triple edge)
    {
        if (Routes?.GetValueOrDefault((edge.Subject, edge.Target)) is { } route)
        {
            json.WriteNumber("length", route.Length);
            json.WriteString("via", route.Via);
        }
    }

    internal override ISourceTracer TraceEdges(ISourceTracer triples, Budget budget) =>
        new RouteSources(Region, Map, triples, budget);

    internal override IEnumerable<int> NodesUsed() => Region?.SortedNodes() ?? Nodes;

    protected internal override IEnumerable<Statement> Description(Term answer)
    {
        var specification = Pt.Named("specification");
        var member = Pt.Named("member");
        var fromLiterals = Edges.Where(edge => Terms[edge.Subject].IsLiteral);
        return Specifications
            .Select(each => new Statement(answer, specification, Term.Literal(each.Json)))
            .Concat(Nodes.Select(node => new Statement(answer, member, Terms[node])))
            .Concat(DescribeEdges(answer, LiteralEdge, fromLiterals, Terms));
    }

    protected internal override IEnumerable<Statement> Details()
    {
        var described = Edges.Where(edge => Routes?.ContainsKey((edge.Subject, edge.Target)) == true);
        foreach (var (index, edge) in described.Index())
        {
            var node = Term.Blank($"pt-route{index}");
            var route = Routes![(edge.Subject, edge.Target)];
            yield return new Statement(node, Rdf.Type, Pt.Named("Route"));
            yield return new Statement(node, Pt.Named("from"), Terms[edge.Subject]);
            yield return new Statement(node, Pt.Named("to"), Terms[edge.Target]);
            yield return new Statement(node, Pt.Named("length"), Term.Of(route.Length));
            yield return new Statement(node, Pt.Named("via"), Term.Literal(route.Via));
        }
    }
}
