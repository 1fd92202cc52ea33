namespace Portolan.Sparql.QueryEngine.Execution.Rows;

/// <summary>Streams of batches. A batch is what one round of requests is made for, so its size trades round trips for waste.</summary>
internal static class Batches
{
    /// <summary>Says that every item is wanted.</summary>
    public const long All = long.MaxValue;

    // Fewer nodes than this cost an endpoint no less than this many.
    private const int Smallest = 64;
    private const int Growth = 4;

    public static async IAsyncEnumerable<List<T>> Of<T>(Func<Task<List<T>>> produce)
    {
        yield return await produce();
    }

    public static async IAsyncEnumerable<List<T>> Map<T>(
        this IAsyncEnumerable<List<T>> batches,
        Func<List<T>, Task<List<T>>> map
    )
    {
        await foreach (var batch in batches)
        {
            yield return await map(batch);
        }
    }

    public static async Task<List<T>> GatherAsync<T>(IAsyncEnumerable<List<T>> batches)
    {
        var parts = await batches.ToListAsync();
        return parts is [var only] ? only : [.. parts.SelectMany(part => part)];
    }

    /// <summary>The same items in one batch if all are wanted, and else in batches that start small and grow. None is empty.</summary>
    public static async IAsyncEnumerable<List<T>> Pace<T>(IAsyncEnumerable<List<T>> batches, long wanted)
    {
        if (wanted == All)
        {
            if (await GatherAsync(batches) is { Count: > 0 } all)
            {
                yield return all;
            }

            yield break;
        }

        var waiting = new Queue<T>();
        var size = wanted;
        await foreach (var batch in batches)
        {
            batch.ForEach(waiting.Enqueue);
            while (waiting.Count >= size)
            {
                var taken = waiting.Dequeue(SizeFor(size));
                size = (long)taken.Count * Growth;
                yield return taken;
            }
        }

        if (waiting.Count > 0)
        {
            yield return [.. waiting];
        }
    }

    /// <summary>How many items to work on at once, when so many results are wanted.</summary>
    public static long SizeFor(long wanted) => wanted == All ? All : Math.Max(Smallest, 2 * wanted);

    public static List<T> Dequeue<T>(this Queue<T> queue, long most)
    {
        var taken = new List<T>((int)Math.Min(most, queue.Count));
        while (taken.Count < most && queue.TryDequeue(out var item))
        {
            taken.Add(item);
        }

        return taken;
    }
}
