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
    private const double Tolerance = 1e-13;
    private const int DigitsKept = 12;

    public static double[] Of(Adjacency graph, Measure measure, CancellationToken cancellation) =>
        measure switch
        {
            Measure.Pagerank => PageRank(graph, cancellation),
            Measure.Closeness => Closeness(graph, cancellation),
            Measure.InDegree => Degrees(graph, outgoing: false, incoming: true),
            Measure.OutDegree => Degrees(graph, outgoing: true, incoming: false),
            _ => Degrees(graph, outgoing: true, incoming: true),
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

    /// <summary>Ranks that sum to 1, by power iteration.</summary>
    private static double[] PageRank(Adjacency graph, CancellationToken cancellation)
    {
        var ranks = Enumerable.Repeat(1.0 / graph.NodeCount, graph.NodeCount).ToArray();
        var next = new double[graph.NodeCount];
        double change;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            change = IteratePageRank(graph, ranks, next);
            (ranks, next) = (next, ranks);
        } while (change > Tolerance);

        // Nodes that tie by symmetry must tie for k too, whatever order their shares were added in.
        return Array.ConvertAll(ranks, rank => Math.Round(rank, DigitsKept));
    }

    /// <summary>Fills in the next ranks. A dangling node, which has no way out, shares its rank among all.</summary>
    /// <returns>The greatest change of a rank.</returns>
    private static double IteratePageRank(Adjacency graph, double[] ranks, double[] next)
    {
        var count = graph.NodeCount;
        var dangling = 0.0;
        Array.Clear(next);
        for (var node = 0; node < count; node++)
        {
            var successors = graph[node];
            if (successors.IsEmpty)
            {
                dangling += ranks[node];
            }

            foreach (var successor in successors)
            {
                next[successor] += ranks[node] / successors.Length;
            }
        }

        var change = 0.0;
        for (var node = 0; node < count; node++)
        {
            next[node] = ((1 - Damping) / count) + (Damping * (next[node] + (dangling / count)));
            change = Math.Max(change, Math.Abs(next[node] - ranks[node]));
        }

        return change;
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
            long totalDistance = 0;
            foreach (var node in reached)
            {
                totalDistance += search.DistanceTo(node);
            }

            if (totalDistance > 0)
            {
                closeness[source] = (double)reached.Length * reached.Length / totalDistance / (count - 1);
            }
        }

        return closeness;
    }
}
