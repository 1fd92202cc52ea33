using Portolan.Graphs;

namespace Portolan.Exploration.Labels;

internal static class UserData
{
    /// <summary>The rows of a pattern over the store without the engine's own system graphs.</summary>
    public static async Task<IReadOnlyList<int[]>> SelectInUserDataAsync(
        this GraphView graph,
        string[] variables,
        string pattern
    )
    {
        var prologue = SystemGraphs.Prologue(await graph.IdentifyAsync(), graph.Visit.Dataset);
        return await graph.SelectAsync(new Selection(variables, pattern) { Prologue = prologue });
    }
}
