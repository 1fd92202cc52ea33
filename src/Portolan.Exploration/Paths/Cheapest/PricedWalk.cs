namespace Portolan.Exploration.Paths;

/// <summary>What a walk costs and how many edges it has. The cheaper comes first, and then the shorter.</summary>
internal readonly record struct Price(decimal Cost, int Length)
{
    public static IComparer<Price> CheapestFirst { get; } = Comparer<Price>.Create(Compare);

    public static int Compare(Price left, Price right)
    {
        var byCost = left.Cost.CompareTo(right.Cost);
        return byCost != 0 ? byCost : left.Length.CompareTo(right.Length);
    }

    public Price Plus(Price other) => new(Cost + other.Cost, Length + other.Length);
}

/// <summary>A walk from a start of a corridor. Walks share their beginnings.</summary>
/// <param name="place">Where it has come to.</param>
/// <param name="order">The <see cref="Place.Order"/> of that place.</param>
/// <param name="paid">Its price so far.</param>
/// <param name="least">No path that begins with it has a lower price.</param>
internal sealed class PricedWalk(PricedWalk? before, int place, int order, Price paid, Price least)
{
    /// <summary>By <see cref="Least"/>, and then by the ids of their nodes. A walk comes before those that continue it.</summary>
    public static IComparer<PricedWalk> BestFirst { get; } = Comparer<PricedWalk>.Create(Compare);

    public PricedWalk? Before => before;

    public int Place => place;

    public int Order => order;

    public Price Paid => paid;

    public Price Least => least;

    /// <summary>Its beginnings, from the start alone up to itself.</summary>
    public PricedWalk[] Prefixes()
    {
        var prefixes = new PricedWalk[paid.Length + 1];
        for (var prefix = this; prefix is not null; prefix = prefix.Before)
        {
            prefixes[prefix.Paid.Length] = prefix;
        }

        return prefixes;
    }

    private static int Compare(PricedWalk left, PricedWalk right)
    {
        var byPrice = Price.Compare(left.Least, right.Least);
        return byPrice != 0 ? byPrice : CompareNodes(left, right);
    }

    private static int CompareNodes(PricedWalk left, PricedWalk right)
    {
        var common = Math.Min(left.Paid.Length, right.Paid.Length);
        var verdict = left.Paid.Length - right.Paid.Length;
        var leftPrefix = left.Prefix(common);
        var rightPrefix = right.Prefix(common);

        // The walks are read from their ends, so the last difference seen is the first that they have.
        while (leftPrefix != rightPrefix)
        {
            if (leftPrefix!.Order != rightPrefix!.Order)
            {
                verdict = leftPrefix.Order - rightPrefix.Order;
            }

            leftPrefix = leftPrefix.Before;
            rightPrefix = rightPrefix.Before;
        }

        return verdict;
    }

    private PricedWalk? Prefix(int length)
    {
        var prefix = this;
        while (prefix?.Paid.Length > length)
        {
            prefix = prefix.Before;
        }

        return prefix;
    }
}
