using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

internal static class Absence
{
    /// <summary>A sentence that names those of the nodes that are in no triple, or null if all are in some.</summary>
    public static async Task<string?> ExplainAsync(GraphView graph, IEnumerable<int> nodes)
    {
        var (all, absent) = (new GraphView(graph.Source, graph.Visit), nodes.Distinct().ToArray());
        foreach (
            var direction in await graph.IdentifyAsync() == Engine.LinkedData
                ? [Direction.Out]
                : Enum.GetValues<Direction>()
        )
        {
            var counts = await all.CountAsync(absent, Step.Any(direction, Reach.All));
            absent = [.. absent.Where((_, i) => counts[i] == 0)];
        }

        return absent.Length == 0
            ? null
            : $"Not in the data: {string.Join(", ", absent.Select(node => graph.Terms[node]))}.";
    }
}
