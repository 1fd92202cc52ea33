using System.Collections;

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
        var best = new double[capacity + 1];
        var taken = new BitArray[items.Count];
        foreach (var (index, item) in items.Index())
        {
            taken[index] = new(capacity + 1);
            for (var room = capacity; room >= weight(item); room--)
            {
                // An item of no value is still worth showing where there is room for it.
                var withItem = best[room - weight(item)] + Math.Max(value(item), double.Epsilon);
                if (withItem > best[room])
                {
                    best[room] = withItem;
                    taken[index][room] = true;
                }
            }
        }

        var chosen = new List<T>();
        var left = capacity;
        for (var index = items.Count - 1; index >= 0; index--)
        {
            if (taken[index][left])
            {
                chosen.Insert(0, items[index]);
                left -= weight(items[index]);
            }
        }

        return chosen;
    }
}
