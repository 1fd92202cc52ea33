using Portolan.Exploration.Operations;
using Portolan.Exploration.Paths;
using Portolan.Graphs;

namespace Portolan.Exploration.Associations;

/// <summary>Scores a triple by the mean of its two entropies (equations 2 to 4). Of parallel triples a path takes the best.</summary>
internal sealed class EdgeScorer(
    KnownEdges edges,
    PredicateStatistics statistics,
    Dictionary<int, int> outDegrees,
    Information measure,
    TermTable terms
)
{
    // Entropies of a large graph are tiny, so their gains are finer than those of other rankings.
    private const double Unit = 1L << 44;

    public Ranking Ranking => new((from, to) => Best(from, to).Gain, (gains, _) => gains / Unit);

    /// <summary>For each step of the path, the one triple that it takes.</summary>
    public Triple[][] Steps(int[] path) =>
        [.. path.Zip(path.Skip(1), Triple[] (from, to) => [Best(from, to).Triple])];

    private (Triple Triple, long Gain) Best(int from, int to)
    {
        (Triple Triple, long Gain) best = (default, -1);
        foreach (var arc in edges.Between(from, to))
        {
            var triple = arc.From(from);
            var gain = GainOf(triple);
            if (gain > best.Gain || (gain == best.Gain && Precedes(triple, best.Triple)))
            {
                best = (triple, gain);
            }
        }

        return best;
    }

    private long GainOf(Triple triple)
    {
        var subjectShare = Math.Clamp(outDegrees[triple.Subject], 1, statistics.Total) / statistics.Total;
        var bits = Bits(statistics.Share(triple.Predicate)) + Bits(subjectShare);
        return (long)(bits / 2 * Unit);
    }

    private double Bits(double share) =>
        measure == Information.Entropy ? -Math.Log2(share) * share : -Math.Log2(share);

    private bool Precedes(Triple left, Triple right)
    {
        if (left.Predicate != right.Predicate)
        {
            return terms.Compare(left.Predicate, right.Predicate) < 0;
        }

        return terms.Compare(left.Subject, right.Subject) < 0;
    }
}
