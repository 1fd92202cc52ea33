using Portolan.Graphs.Catalog;

namespace Portolan.Sources.Catalog.Keeping;

/// <summary>What a renewal of the catalogue shows of itself, and how those who wait for it hurry it.</summary>
internal sealed class BuildProgress
{
    private readonly TaskCompletionSource _asked = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _waiters;

    /// <summary>From 0 to 1.</summary>
    public double Share { get; set; }

    public long Labels { get; set; }

    /// <summary>Gets the statistics as soon as they are known, which is before the labels are read.</summary>
    public TaskCompletionSource<StoreStatistics> Counted { get; } =
        new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Ends when somebody asks for the catalogue itself, so that the build need not wait for a quiet moment.</summary>
    public Task Asked => _asked.Task;

    /// <summary>Whether a request is waiting for the build, which then does not pause.</summary>
    public bool IsAwaited => Volatile.Read(ref _waiters) > 0;

    public void Ask() => _asked.TrySetResult();

    public async Task AwaitAsync(Task outcome, CancellationToken cancellation)
    {
        Ask();
        Interlocked.Increment(ref _waiters);
        try
        {
            await outcome.WaitAsync(cancellation);
        }
        finally
        {
            Interlocked.Decrement(ref _waiters);
        }
    }
}
