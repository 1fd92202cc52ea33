using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

internal static class Absence
{
    /// <summary>Those of the nodes that are in no triple.</summary>
    public static async Task<int[]> AmongAsync(GraphView graph, IEnumerable<int> nodes)
    {
        int[] absent = [.. nodes.Distinct()];
        if (absent.Length == 0)
        {
            return absent;
        }

        var all = LabelLookup.Unfiltered(graph);
        var isForwardOnly = await graph.IdentifyAsync() == Engine.LinkedData;
        Direction[] directions = isForwardOnly ? [Direction.Out] : [Direction.Out, Direction.In];
        foreach (var direction in directions)
        {
            var counts = await all.CountAsync(absent, Step.Any(direction, Reach.All));
            absent = [.. absent.Where((_, i) => counts[i] == 0)];
        }

        return absent;
    }
}
