using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Maps.Algebra;

/// <summary>
/// An operation of the Boolean algebra of Theorem 3.11: one on the maps' sets of nodes, and then the good map over the result.
/// </summary>
internal abstract class SetOperation(MapSettings settings) : IOperation
{
    public abstract string Name { get; }

    public abstract string Summary { get; }

    public IReadOnlyList<Parameter> Parameters => [Operands.Parameter, MapOperation.Describe];

    protected MapSettings Settings => settings;

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph) =>
        await CombineAsync(await Operands.ReadAsync(arguments, graph, settings), graph);

    protected static HashSet<int> NodesOf(IEnumerable<MapAnswer> maps) =>
        [.. maps.SelectMany(map => map.Nodes)];

    protected abstract Task<MapAnswer> CombineAsync(Operands operands, GraphView graph);
}

internal sealed class UnionOperation(MapSettings settings) : SetOperation(settings)
{
    public override string Name => "map/union";

    public override string Summary => "The good map of the maps' merged regions, over all their nodes.";

    protected override async Task<MapAnswer> CombineAsync(Operands operands, GraphView graph)
    {
        var region = await operands.MergedRegionAsync(operands.Maps);
        var union = region.MapOver(NodesOf(operands.Maps), Settings, graph.Budget);
        return await operands.AnswerAsync(union, operands.Maps);
    }
}

/// <remarks>
/// A good map stands in for its region over any subset of its nodes (Proposition 3.12), so no region is needed.
/// </remarks>
internal sealed class IntersectionOperation(MapSettings settings) : SetOperation(settings)
{
    public override string Name => "map/intersection";

    public override string Summary =>
        "The nodes that the maps share, connected as any of the maps connects them.";

    protected override Task<MapAnswer> CombineAsync(Operands operands, GraphView graph)
    {
        var shared = NodesOf(operands.Maps);
        shared.RemoveWhere(node => operands.Maps.Any(map => !map.Map.Contains(node)));
        var parts = operands.Maps.Select(map => map.Map.MapOver(shared, Settings, graph.Budget));
        return operands.AnswerAsync(NavigationGraph.Merge(graph.Terms, [.. parts]), operands.Maps);
    }
}

internal sealed class DifferenceOperation(MapSettings settings) : SetOperation(settings)
{
    public override string Name => "map/difference";

    public override string Summary => "The first map, over those of its nodes that no other map has.";

    protected override Task<MapAnswer> CombineAsync(Operands operands, GraphView graph)
    {
        var first = operands.Maps[0];
        var own = first.Nodes.Except(NodesOf(operands.Maps.Skip(1))).ToHashSet();
        return operands.AnswerAsync(first.Map.MapOver(own, Settings, graph.Budget), [first]);
    }
}

internal sealed class ComplementOperation(MapSettings settings) : SetOperation(settings)
{
    public override string Name => "map/complement";

    public override string Summary =>
        "The good map of the maps' merged regions, over the nodes that no map has.";

    protected override async Task<MapAnswer> CombineAsync(Operands operands, GraphView graph)
    {
        var region = await operands.MergedRegionAsync(operands.Maps);
        var others = region.Nodes.Except(NodesOf(operands.Maps)).ToHashSet();
        return await operands.AnswerAsync(region.MapOver(others, Settings, graph.Budget), operands.Maps);
    }
}
