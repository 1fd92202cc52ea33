using System.Collections.Concurrent;
using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>The queries now on their way to the endpoint, so that an identical one can wait for the same reply.</summary>
internal sealed class Flights
{
    // The cache's generation is in the key: a query that comes after an update must not share one from before it.
    private readonly ConcurrentDictionary<(string Key, long Generation), TaskCompletionSource<Reply?>> _open =
        new();

    /// <summary>A flight that nobody can join.</summary>
    public static Flight Alone() => new(new(), () => { });

    public Flight Join(string key, long generation)
    {
        var own = new TaskCompletionSource<Reply?>(TaskCreationOptions.RunContinuationsAsynchronously);
        var open = _open.GetOrAdd((key, generation), own);
        if (open != own)
        {
            return new Flight(open, close: null);
        }

        return new Flight(own, () => _open.TryRemove(new((key, generation), own)));
    }

    /// <param name="close">Given to the leader alone. The same calls do nothing for those who wait.</param>
    internal sealed class Flight(TaskCompletionSource<Reply?> outcome, Action? close) : IDisposable
    {
        public bool IsLeader => close is not null;

        /// <summary>The leader's reply or failure, or null if it gave up.</summary>
        public Task<Reply?> Outcome => outcome.Task;

        public void Land(Reply? reply)
        {
            if (close is null)
            {
                return;
            }

            close();
            outcome.TrySetResult(reply);
        }

        public void Fail(PortolanException failure)
        {
            if (close is null)
            {
                return;
            }

            close();
            outcome.TrySetException(failure);

            // Reading the exception keeps it from being reported as unobserved when nobody waits.
            _ = outcome.Task.Exception;
        }

        public void Dispose() => Land(null);
    }
}
