using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Maps.Algebra;

internal sealed class CompareOperation(MapSettings settings) : IOperation
{
    public string Name => "map/compare";

    public string Summary =>
        "Whether the first of two maps is below or above the second, and the edges that the second gains and loses.";

    public IReadOnlyList<Parameter> Parameters => [Operands.Parameter];

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        var operands = await Operands.ReadAsync(arguments, graph, settings, exactly: 2);
        return operands.Annotated(new MapComparison(operands.Maps[0], operands.Maps[1]));
    }
}
