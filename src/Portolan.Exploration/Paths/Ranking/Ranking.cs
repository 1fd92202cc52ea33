namespace Portolan.Exploration.Paths;

/// <summary>
/// A score that grows with the sum of what a path's steps gain. Gains are whole numbers, so that a sum does not depend
/// on its order, and paths that tie do so exactly.
/// </summary>
/// <param name="Gain">Of the step from one node to another.</param>
/// <param name="Score">Of a path, from its gains and its length.</param>
internal sealed record Ranking(Func<int, int, long> Gain, Func<long, int, double> Score)
{
    /// <summary>The gain that stands for 1 where gains are fractions.</summary>
    public const double Unit = 1L << 32;

    public static Ranking ByLength { get; } = new((_, _) => 0, (_, length) => 1.0 / length);

    /// <summary>Where <see cref="Gain"/> is only an upper bound, the gains of a whole path.</summary>
    public Func<int[], long>? Exact { get; init; }

    /// <summary>The gain of a path's last step, where that is not <see cref="Gain"/>.</summary>
    public Func<int, int, long>? LastGain { get; init; }

    public static long Fraction(double value) => (long)Math.Round(value * Unit);

    public long GainOf(Place from, Place to) =>
        to.IsEnd && LastGain is not null ? LastGain(from.Node, to.Node) : Gain(from.Node, to.Node);
}
