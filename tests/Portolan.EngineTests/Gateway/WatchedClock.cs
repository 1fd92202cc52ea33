using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;
using Portolan.Testing;

namespace Portolan.EngineTests.Gateway;

/// <summary>A clock that moves only when told to, and lets a test wait until the proxy has set a timer on it.</summary>
internal sealed class WatchedClock() : FakeTimeProvider(DateTimeOffset.UtcNow)
{
    private static readonly TimeSpan Hair = TimeSpan.FromMilliseconds(1);

    private readonly ConcurrentQueue<TimeSpan> _timers = [];

    public override ITimer CreateTimer(
        TimerCallback callback,
        object? state,
        TimeSpan dueTime,
        TimeSpan period
    )
    {
        var timer = base.CreateTimer(callback, state, dueTime, period);
        _timers.Enqueue(dueTime);
        return timer;
    }

    public Task WaitForTimerAsync(double seconds) =>
        Eventually.HoldsAsync(() => _timers.Contains(TimeSpan.FromSeconds(seconds)));

    /// <summary>Moves on to a millisecond before or after so many seconds have passed.</summary>
    public void AdvanceToEdge(double seconds, bool isPast) =>
        Advance(TimeSpan.FromSeconds(seconds) + (isPast ? Hair : -Hair));
}
