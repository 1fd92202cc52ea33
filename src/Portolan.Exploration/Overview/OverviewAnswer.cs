using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Overview;

/// <summary>Classes as nodes, and the predicates between them as edges.</summary>
internal sealed class OverviewAnswer(ClassMap map, TermTable terms, Dictionary<Triple, long> edgeCounts)
    : Answer("Overview", terms)
{
    public static OverviewAnswer Of(ClassMap map, TermTable terms)
    {
        var edges = map
            .Links.Select(link =>
                (Edge: new Triple(Id(link.From), Id(link.Predicate), Id(link.To)), link.Triples)
            )
            .DistinctBy(counted => counted.Edge)
            .ToList();
        return new OverviewAnswer(map, terms, edges.ToDictionary())
        {
            Nodes = [.. map.Classes.Select(Id)],
            Edges = [.. edges.Select(counted => counted.Edge)],
            Seeds = map.Classes.Where(map.Focus.Contains).Select(Id).ToHashSet(),
            AsOf = map.Statistics.AsOf,
            Sampled = map.Statistics.Sampled,
        };

        int Id(string iri) => terms.InternIri(iri);
    }

    public override void WriteNodeMembers(Utf8JsonWriter json, int node)
    {
        json.WriteNumber("count", InstancesOf(node));
        json.WriteObjects("properties", map.PropertiesOf(Terms[node].Value), property =>
        {
            json.WriteString("id", property.Key);
            json.WriteNumber("count", property.Value.Triples);
            json.WriteNumber("subjects", property.Value.Instances);
        });
    }

    public override void WriteEdgeMembers(Utf8JsonWriter json, Triple edge) =>
        json.WriteNumber("count", edgeCounts[edge]);

    public override void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteNumber("triples", map.Statistics.Triples);
        json.WriteNumber("classes", map.Statistics.Classes.Count);
        json.WriteObjects("predicates", map.Predicates, predicate =>
        {
            json.WriteString("id", predicate.Key);
            json.WriteNumber("count", predicate.Value.Triples);
        });
        json.WriteObjects("graphs", map.Graphs, graph =>
        {
            json.WriteString("id", graph.Key);
            json.WriteNumber("count", graph.Value);
        });
    }

    /// <summary>An edge between two classes is no triple of the data, so the RDF describes it and does not state it.</summary>
    protected internal override IEnumerable<Statement> Content() => new VoidDescription(map).Write();

    private long InstancesOf(int node) => map.Statistics.Classes[Terms[node].Value].Instances;
}
