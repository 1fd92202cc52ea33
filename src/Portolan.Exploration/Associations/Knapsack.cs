namespace Portolan.Exploration.Associations;

internal static class Knapsack
{
    /// <summary>The items of greatest total value whose weights fit the capacity, exactly, by dynamic programming.</summary>
    public static List<T> Choose<T>(
        IReadOnlyList<T> items,
        Func<T, int> weight,
        Func<T, double> value,
        int capacity
    )
    {
        var (best, taken) = (new double[capacity + 1], new System.Collections.BitArray[items.Count]);
        foreach (var (index, item) in items.Index())
        {
            taken[index] = new(capacity + 1);
            for (var room = capacity; room >= weight(item); room--)
            {
                // An item of no value is still worth showing where there is room for it.
                if (
                    best[room - weight(item)] + Math.Max(value(item), double.Epsilon) is var with
                    && with > best[room]
                )
                {
                    (best[room], taken[index][room]) = (with, true);
                }
            }
        }

        var chosen = new List<T>();
        for (var (index, room) = (items.Count - 1, capacity); index >= 0; index--)
        {
            if (taken[index][room])
            {
                chosen.Insert(0, items[index]);
                room -= weight(items[index]);
            }
        }

        return chosen;
    }
}
