using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Maps.Algebra;

/// <summary>Two maps as one graph, and what tells them apart.</summary>
internal sealed class MapComparison : Answer
{
    private readonly Difference _gained;
    private readonly Difference _lost;

    public MapComparison(MapAnswer first, MapAnswer second)
        : base("MapComparison", first.Terms)
    {
        Nodes = Terms.Sort(first.Nodes.Concat(second.Nodes));
        Edges = SortEdges(first.Edges.Concat(second.Edges), Terms);
        _gained = Difference.Of("gained", has: second, lacks: first);
        _lost = Difference.Of("lost", has: first, lacks: second);
    }

    private Difference[] Differences => [_gained, _lost];

    /// <summary>How the first map stands to the second. Theorem 3.11 orders good maps by their nodes.</summary>
    private string Order =>
        (_gained.Nodes, _lost.Nodes) switch
        {
            ([], []) => "equal",
            (_, []) => "less",
            ([], _) => "greater",
            _ => "incomparable",
        };

    public override void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteString("order", Order);
        foreach (var (name, nodes, edges) in Differences)
        {
            json.WriteObjects(name, edges, edge =>
            {
                json.WriteString("source", Terms[edge.Subject].Id);
                json.WriteString("target", Terms[edge.Target].Id);
            });
            json.WriteIds(name + "Nodes", nodes, Terms);
        }
    }

    protected internal override IEnumerable<Statement> Description(Term answer)
    {
        var nodes =
            from difference in Differences
            from node in difference.Nodes
            select new Statement(answer, Pt.Named(difference.Name + "Node"), Terms[node]);
        var edges = Differences.SelectMany(difference =>
            MapAnswer.DescribeEdges(answer, Pt.Named(difference.Name), difference.Edges, Terms)
        );
        return [new(answer, Pt.Named("order"), Term.Literal(Order)), .. nodes, .. edges];
    }

    /// <summary>What one map has and the other lacks.</summary>
    private sealed record Difference(string Name, int[] Nodes, Triple[] Edges)
    {
        public static Difference Of(string name, MapAnswer has, MapAnswer lacks) =>
            new(name, [.. has.Nodes.Except(lacks.Nodes)], [.. has.Edges.Except(lacks.Edges)]);
    }
}
