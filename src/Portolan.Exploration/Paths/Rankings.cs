using Portolan.Exploration.Operations;
using Portolan.Exploration.Words;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

internal enum Rank
{
    Length,
    Overlap,
    Weighted,
    Rarity,
}

/// <summary>Fetches what each ranking needs to know about the nodes of a corridor.</summary>
internal sealed class Rankings(GraphView graph, PathFinder finder, NodeWords? words)
{
    public NodeWords? Words => words;

    public PredicateStatistics? Statistics { get; private set; }

    public StoreCounts? Counts { get; private set; }

    public async Task<Ranking> PrepareAsync(Rank rank, Corridor corridor)
    {
        int[] inner = [.. corridor.Nodes.Except([finder.Request.From, finder.Request.To])];
        if (words is not null)
        {
            graph.Budget.Stage = "words";
            await words.ReadAsync(inner);
        }

        return rank switch
        {
            Rank.Length => Ranking.ByLength,

            // Equations 2.4 to 2.6.
            Rank.Overlap => MeanOfInner(node => words![node].Length, words!.Terms.Count),
            Rank.Weighted => Weighted(words!),
            _ => await RarityAsync(inner),
        };
    }

    private static Ranking MeanOfInner(Func<int, long> gain, long most) =>
        new((_, to) => gain(to), (gains, length) => gains == 0 ? 0 : gains / ((double)most * (length - 1)));

    /// <summary>As overlap, with each term weighing log(1 + nodes / nodes that hold it).</summary>
    private static Ranking Weighted(NodeWords words)
    {
        var weights = Array.ConvertAll(words.Hits, hits =>
            hits == 0 ? 0 : Ranking.Fraction(Math.Log(1 + ((double)words.NodeCount / hits)))
        );
        return MeanOfInner(node => words[node].Sum(term => weights[term]), weights.Sum());
    }

    /// <summary>
    /// The mean over the steps of the bits in the rarest predicate, over the log of the degree of the node arrived at.
    /// </summary>
    private async Task<Ranking> RarityAsync(int[] inner)
    {
        var counting = Task.WhenAll(
            Enum.GetValues<Direction>()
                .Select(direction => graph.CountAsync(inner, graph.Wildcard(direction)))
        );
        Counts = await StoreCounts.ReadAsync(graph);
        var statistics = Counts.Statistics ?? PredicateStatistics.Of(finder.Explored);
        Statistics = statistics;
        var counts = await counting;
        var damping = inner
            .Index()
            .ToDictionary(
                node => node.Item,
                node => Math.Log2(2.0 + counts[0][node.Index] + counts[1][node.Index])
            );
        return new Ranking(
            (from, to) => Gain(finder.Edges.Between(from, to).ToArray().Select(arc => arc.Predicate), to),
            (gains, length) => gains / Ranking.Unit / length
        )
        {
            Exact = path =>
                finder
                    .Steps(path)
                    .Select((step, i) => Gain(step.Select(triple => triple.Predicate), path[i + 1]))
                    .Sum(),
        };

        long Gain(IEnumerable<int> predicates, int to) =>
            Ranking.Fraction(-Math.Log2(predicates.Min(statistics.Share)) / damping.GetValueOrDefault(to, 1));
    }
}
