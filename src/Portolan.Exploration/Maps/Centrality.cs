using Portolan.Graphs;

namespace Portolan.Exploration.Maps;

/// <summary>The selective function of a k-map (Definition 3.8).</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum Measure
{
    Degree,
    InDegree,
    OutDegree,
    Pagerank,
    Closeness,
}

internal static class Centrality
{
    private const double Damping = 0.85;

    public static double[] Of(Adjacency graph, Measure measure, CancellationToken cancellation) =>
        measure switch
        {
            Measure.Pagerank => PageRank(graph, cancellation),
            Measure.Closeness => Closeness(graph, cancellation),
            _ => Degrees(
                graph,
                outgoing: measure != Measure.InDegree,
                incoming: measure != Measure.OutDegree
            ),
        };

    private static double[] Degrees(Adjacency graph, bool outgoing, bool incoming)
    {
        var degrees = new double[graph.NodeCount];
        foreach (var (from, to) in graph.Edges())
        {
            if (outgoing)
            {
                degrees[from]++;
            }

            if (incoming)
            {
                degrees[to]++;
            }
        }

        return degrees;
    }

    /// <summary>Ranks that sum to 1. A node with no way out shares its rank among all.</summary>
    private static double[] PageRank(Adjacency graph, CancellationToken cancellation)
    {
        var count = graph.NodeCount;
        var ranks = Enumerable.Repeat(1.0 / count, count).ToArray();
        var next = new double[count];
        var change = 1.0;
        while (change > 1e-13)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(next);
            var stranded = 0.0;
            for (var node = 0; node < count; node++)
            {
                if (graph[node].IsEmpty)
                {
                    stranded += ranks[node];
                }

                foreach (var successor in graph[node])
                {
                    next[successor] += ranks[node] / graph[node].Length;
                }
            }

            change = 0;
            for (var node = 0; node < count; node++)
            {
                next[node] = ((1 - Damping) / count) + (Damping * (next[node] + (stranded / count)));
                change = Math.Max(change, Math.Abs(next[node] - ranks[node]));
            }

            (ranks, next) = (next, ranks);
        }

        // Nodes that tie by symmetry must tie for k too, whatever order their shares were added in.
        return Array.ConvertAll(ranks, rank => Math.Round(rank, 12));
    }

    /// <summary>The inverse of the mean distance to the nodes reached, scaled by the share that is reached.</summary>
    private static double[] Closeness(Adjacency graph, CancellationToken cancellation)
    {
        var count = graph.NodeCount;
        var closeness = new double[count];
        var search = new BreadthFirst(graph);
        for (var source = 0; source < count; source++)
        {
            cancellation.ThrowIfCancellationRequested();
            var reached = search.From(source)[1..];
            long total = 0;
            foreach (var node in reached)
            {
                total += search.DistanceTo(node);
            }

            closeness[source] =
                total == 0 ? 0 : (double)reached.Length * reached.Length / total / (count - 1);
        }

        return closeness;
    }
}
