using System.Globalization;
using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Values;

namespace Portolan.Exploration.Regions;

/// <summary>The weights from one number up to, but without, another. Null leaves that side open.</summary>
internal sealed record WeightRange(decimal? From, decimal? Below)
{
    public string Filter => $"{Bound(">=", From)} {Bound("<", Below)}";

    /// <summary>Both sides are doubles, which hold powers of two exactly. Virtuoso can misjudge a stored integer against a decimal.</summary>
    private static string Bound(string relation, decimal? weight)
    {
        if (weight is null)
        {
            return "";
        }

        var bound = ((double)weight).ToString("E16", CultureInfo.InvariantCulture);
        return $"FILTER(<{Xsd.FloatingNumber}>(?{EdgePattern.Weight}) {relation} {bound})";
    }
}

/// <summary>How many edges a node has, and between which weights they lie.</summary>
internal sealed record WeightSpread(long Count, decimal Least, decimal Most)
{
    // A slice costs the source a pass over all of a hub's edges, so it should bring a good many.
    private const long LinksPerSlice = 1_000;
    private const decimal FinestBound = 1m / 1024;

    /// <summary>Whether the node's lighter edges are worth fetching without its others.</summary>
    public bool IsHub => Count > LinksPerSlice;

    /// <summary>Null for a term that is no number, or one that no decimal holds.</summary>
    public static decimal? Parse(Term weight)
    {
        var fits = decimal.TryParse(
            weight.Value,
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var value
        );
        return fits && Number.Of(weight) is not null ? value : null;
    }

    /// <summary>The next slice of the edges. Its bounds are powers of two, so that hubs share requests and cache entries.</summary>
    /// <param name="from">Where the last one ended. Null for the first.</param>
    public WeightRange SliceFrom(decimal? from)
    {
        var below = from ?? FinestBound;
        while (below <= Most && CountIn(new WeightRange(from, below)) < LinksPerSlice)
        {
            below *= 2;
        }

        return new WeightRange(from, below <= Most ? below : null);
    }

    /// <summary>About how many edges lie in the range, were their weights spread evenly.</summary>
    public long CountIn(WeightRange range)
    {
        if (Least == Most)
        {
            return range.Below is null ? Count : 0;
        }

        var width = (range.Below ?? Most) - (range.From ?? Least);
        return (long)(Math.Max(0, width) / (Most - Least) * Count);
    }
}
