namespace Portolan.Testing;

public static class PlainGoodMap
{
    /// <summary>Algorithm 1 of the maps paper: a breadth-first search from each kept node, which stops at the others.</summary>
    public static HashSet<(T From, T To)> Of<T>(IEnumerable<(T From, T To)> region, IReadOnlySet<T> kept)
    {
        var successors = region.ToLookup(edge => edge.From, edge => edge.To);
        var map = new HashSet<(T, T)>();
        foreach (var source in kept)
        {
            var (reached, queue) = (new HashSet<T> { source }, new Queue<T>([source]));
            while (queue.TryDequeue(out var node))
            {
                foreach (var next in successors[node].Where(reached.Add))
                {
                    if (kept.Contains(next))
                    {
                        map.Add((source, next));
                    }
                    else
                    {
                        queue.Enqueue(next);
                    }
                }
            }
        }

        return map;
    }
}
