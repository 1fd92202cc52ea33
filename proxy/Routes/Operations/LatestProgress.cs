using System.Runtime.CompilerServices;
using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Operations;

/// <summary>Keeps only the newest report, so that the work never waits for whoever shows it.</summary>
internal sealed class LatestProgress : IProgress<Progress>
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private StrongBox<Progress>? _news;

    public void Report(Progress value) => Volatile.Write(ref _news, new(value));

    /// <summary>At each interval, and when the work ends, shows what has been reported since, which may be nothing.</summary>
    public async Task WatchAsync(Task work, TimeProvider clock, Func<Progress?, Task> show)
    {
        do
        {
            await work.WaitAsync(Interval, clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await show(Interlocked.Exchange(ref _news, null)?.Value);
        } while (!work.IsCompleted);
    }
}
