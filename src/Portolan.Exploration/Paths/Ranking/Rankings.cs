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

/// <summary>Fetches what a ranking needs to know about the nodes that paths pass through.</summary>
/// <param name="words">Null if the request has no terms.</param>
internal sealed class Rankings(GraphView graph, Rank rank, NodeWords? words)
{
    public NodeWords? Words => words;

    public PredicateStatistics? Statistics { get; private set; }

    public StoreCounts? Counts { get; private set; }

    public async Task<Ranking> PrepareAsync(List<Corridor> corridors, ExploredGraph explored, PathSteps steps)
    {
        var inner = corridors.SelectMany(corridor => corridor.InnerNodes).Distinct();
        if (words is not null)
        {
            graph.Budget.Stage = "words";
            await words.ReadAsync(inner);
        }

        return rank switch
        {
            Rank.Length => Ranking.ByLength,
            Rank.Overlap => Overlap(words!),
            Rank.Weighted => Weighted(words!),
            _ => await RarityAsync([.. inner], explored, steps),
        };
    }

    /// <summary>The mean share of the terms that a path's inner nodes hold (equations 2.4 to 2.6).</summary>
    private static Ranking Overlap(NodeWords words) =>
        MeanOfInner(node => words[node].Length, words.Terms.Count);

    /// <summary>As overlap, with each term weighing log(1 + nodes / nodes that hold it).</summary>
    private static Ranking Weighted(NodeWords words)
    {
        var weights = Array.ConvertAll(words.Hits, hits =>
            hits == 0 ? 0 : Ranking.Fraction(Math.Log(1 + ((double)words.NodeCount / hits)))
        );
        return MeanOfInner(node => words[node].Sum(term => weights[term]), weights.Sum());
    }

    private static Ranking MeanOfInner(Func<int, long> gainOf, long most)
    {
        return new Ranking((_, to) => gainOf(to), Score) { LastGain = (_, _) => 0 };

        double Score(long gains, int length) => gains == 0 ? 0 : gains / ((double)most * (length - 1));
    }

    /// <summary>The mean over the steps of the bits in the rarest predicate, over the log of the degree of an inner node arrived at.</summary>
    private async Task<Ranking> RarityAsync(int[] inner, ExploredGraph explored, PathSteps steps)
    {
        var readingDamping = DampingAsync(inner);
        Counts = await StoreCounts.ReadAsync(graph);
        var statistics = Counts.Statistics ?? PredicateStatistics.Of(explored.Found.Triples.ToHashSet());
        Statistics = statistics;
        var damping = await readingDamping;
        return new Ranking((from, to) => Ranking.Fraction(MostBits(from, to) / damping[to]), Score)
        {
            LastGain = (from, to) => Ranking.Fraction(MostBits(from, to)),
            Exact = ExactGains,
        };

        static double Score(long gains, int length) => gains / Ranking.Unit / length;

        double Bits(IEnumerable<int> predicates) => -Math.Log2(predicates.Min(statistics.Share));

        double MostBits(int from, int to) =>
            Bits(explored.Edges.Between(from, to).ToArray().Select(arc => arc.Predicate));

        // The rule may forbid a path the rarest of a step's parallel triples.
        long ExactGains(int[] path)
        {
            var gains = 0L;
            foreach (var (position, step) in steps.Of(path).Index())
            {
                var isLast = position == path.Length - 2;
                var bits = Bits(step.Select(triple => triple.Predicate));
                gains += Ranking.Fraction(isLast ? bits : bits / damping[path[position + 1]]);
            }

            return gains;
        }
    }

    private async Task<Dictionary<int, double>> DampingAsync(int[] nodes)
    {
        var outgoing = graph.CountAsync(nodes, graph.Wildcard(Direction.Out));
        var incoming = graph.CountAsync(nodes, graph.Wildcard(Direction.In));
        var degrees = await Task.WhenAll(outgoing, incoming);
        return nodes
            .Index()
            .ToDictionary(
                node => node.Item,
                node => Math.Log2(2.0 + degrees[0][node.Index] + degrees[1][node.Index])
            );
    }
}
