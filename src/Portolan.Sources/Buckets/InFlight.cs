namespace Portolan.Sources.Buckets;

internal static class InFlight
{
    /// <summary>
    /// Keeps up to <paramref name="width"/> jobs running until there are no more. Each job ends with an action, which may
    /// add work. The actions and <paramref name="next"/> run one at a time, so what they share needs no lock.
    /// </summary>
    /// <remarks>
    /// A search never has more than this waiting for the budget, which is what lets a small one pass a huge one.
    /// </remarks>
    public static async Task RunAsync(
        int width,
        Func<CancellationToken, Task<Action>?> next,
        CancellationToken cancellation
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var running = new List<Task<Action>>();
        try
        {
            while (true)
            {
                while (running.Count < width && next(stop.Token) is { } job)
                {
                    running.Add(job);
                }

                if (running.Count == 0)
                {
                    return;
                }

                var ended = await Task.WhenAny(running);
                running.Remove(ended);
                (await ended)();
            }
        }
        finally
        {
            await stop.CancelAsync();
            await ((Task)Task.WhenAll(running)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
