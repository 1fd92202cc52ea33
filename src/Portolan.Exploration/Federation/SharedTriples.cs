using Portolan.Graphs;
using Portolan.Graphs.Federation;

namespace Portolan.Exploration.Federation;

/// <summary>Finds how often a sum of several sources' predicate counts has counted one triple again.</summary>
internal static class SharedTriples
{
    /// <summary>Only by reading triples can it be told which of them two sources share.</summary>
    private const int MostRead = 50_000;

    /// <param name="counts">For each source, the number of triples of each predicate.</param>
    /// <returns>The repeats of each predicate, or null if there are too many triples to compare.</returns>
    public static async Task<Dictionary<int, int>?> CountRepeatsAsync(
        GraphView graph,
        IEnumerable<IReadOnlyDictionary<int, long>> counts
    )
    {
        var shared = counts
            .SelectMany(own => own)
            .GroupBy(count => count.Key, count => count.Value)
            .Where(predicate => predicate.Count() > 1)
            .ToDictionary(predicate => predicate.Key, predicate => predicate.Sum());
        if (shared.Count == 0)
        {
            return [];
        }

        if (shared.Values.Sum() > MostRead)
        {
            return null;
        }

        // No two sources share a triple that has a blank node.
        var selection = new Selection(["p", "s", "o"], new Bindings("p", [.. shared.Keys]), values =>
            $"{values} ?s ?p ?o FILTER(!isBlank(?s) && !isBlank(?o))"
        );
        var rows = await graph.TryAsync(share: 0.25, hurried =>
            hurried.AskEachSourceAsync(source => source.SelectAsync(selection))
        );
        var seen = new HashSet<int[]>(RowComparer.Instance);
        return rows
            ?.SelectMany(own => own)
            .Where(row => !seen.Add(row))
            .CountBy(row => row[0])
            .ToDictionary();
    }
}
