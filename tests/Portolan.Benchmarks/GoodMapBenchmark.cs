using Portolan.Exploration.Maps;
using Portolan.Graphs;

namespace Portolan.Benchmarks;

/// <summary>The good map against Algorithm 1, over the same adjacency of 100,000 nodes with 2,000 kept.</summary>
internal static class GoodMapBenchmark
{
    private const int Nodes = 100_000;
    private const int Kept = 2_000;

    public static async Task RunAsync()
    {
        var random = new Random(1);

        // Every kept node leads into the interior, and a tenth of them are reached from it.
        await CompareAsync(
            "a shared interior",
            10,
            [
                .. Enumerable.Range(0, 3 * Nodes).Select(i => (i / 3, random.Next(Kept, Nodes))),
                .. Enumerable.Range(0, Kept / 10).Select(node => (random.Next(Kept, Nodes), node)),
            ]
        );
        await CompareAsync(
            "a sparse region",
            1 / 1.2,
            [
                .. Enumerable
                    .Range(0, Nodes)
                    .Select(node => (node, node + Kept < Nodes ? node + Kept : random.Next(Kept))),
            ]
        );
    }

    private static async Task CompareAsync(string name, double target, (int, int)[] edges)
    {
        var (graph, kept, counts) = (
            new Adjacency(Nodes, edges),
            Enumerable.Range(0, Nodes).Select(node => node < Kept).ToArray(),
            new int[2]
        );
        var (runs, warmUps) = target > 1 ? (3, 1) : (501, 500);
        var own = await Report.MedianAsync(
            () => Task.FromResult(counts[0] = GoodMap.Of(graph, kept, int.MaxValue, default).Count),
            runs,
            warmUps
        );
        var theirs = await Report.MedianAsync(
            () => Task.FromResult(counts[1] = Algorithm1(graph, kept).Count),
            runs,
            warmUps
        );
        Report.Agree(counts[0], counts[1]);
        Report.Faster($"Good map, {name}", own, "Algorithm 1", theirs, Math.Round(target, 2));
    }

    private static List<(int, int)> Algorithm1(Adjacency graph, bool[] kept)
    {
        var (map, marks, queue) = (
            new List<(int, int)>(),
            new int[graph.NodeCount],
            new int[graph.NodeCount]
        );
        foreach (var source in Enumerable.Range(0, graph.NodeCount).Where(node => kept[node]))
        {
            (marks[source], queue[0]) = (source + 1, source);
            for (int head = 0, tail = 1; head < tail; head++)
            {
                foreach (var next in graph[queue[head]])
                {
                    if (marks[next] == source + 1)
                    {
                        continue;
                    }

                    marks[next] = source + 1;
                    if (kept[next])
                    {
                        map.Add((source, next));
                    }
                    else
                    {
                        queue[tail++] = next;
                    }
                }
            }
        }

        return map;
    }
}
