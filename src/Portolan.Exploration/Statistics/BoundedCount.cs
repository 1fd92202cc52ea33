using System.Globalization;
using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>A count that stops early, and so costs little however large the store is.</summary>
internal static class BoundedCount
{
    /// <param name="pattern">It binds <c>?s</c>.</param>
    /// <returns>The number of the pattern's solutions, or at least <paramref name="most"/> if it has more.</returns>
    public static async Task<long> OfAsync(GraphView graph, string pattern, long most)
    {
        var query = $"SELECT (COUNT(*) AS ?n) WHERE {{ {{ SELECT ?s WHERE {{ {pattern} }} LIMIT {most} }} }}";
        var rows = await graph.SelectAsync(new Selection(["n"], query));
        if (rows is not [[>= 0 and var cell]])
        {
            return most;
        }

        return long.TryParse(graph.Terms[cell].Value, CultureInfo.InvariantCulture, out var count)
            ? count
            : most;
    }
}
