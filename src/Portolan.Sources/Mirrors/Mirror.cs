using Microsoft.Extensions.Logging;
using Portolan.Graphs;
using Portolan.Sources.Caching;

namespace Portolan.Sources.Mirrors;

/// <summary>What every mirror works with.</summary>
internal sealed record MirrorServices(
    MirrorReader Reader,
    UpdateWatch Updates,
    TimeSpan Lifetime,
    TimeProvider Clock,
    ILogger Logger
);

/// <summary>One predicate's triples for one identity and dataset, renewed before they are older than any cache may be.</summary>
internal sealed partial class Mirror(string predicate, Func<Budget, Visit> context, MirrorServices services)
{
    // A small predicate is read within this, and so its very first step already needs no request.
    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(30);

    private readonly DateTimeOffset _created = services.Clock.GetUtcNow();
    private readonly TaskCompletionSource _firstTry = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile TaskCompletionSource _outdated = new();
    private volatile Copy? _copy;
    private long _lastUsed = services.Clock.GetUtcNow().UtcTicks;

    /// <summary>Whether it is renewed even while nobody uses it.</summary>
    public bool IsPinned { get; init; }

    /// <summary>How many triples it holds now.</summary>
    public int Count => _copy?.Triples.Count ?? 0;

    public TimeSpan? Age => Now - _copy?.AsOf;

    private DateTimeOffset Now => services.Clock.GetUtcNow();

    private bool IsAbandoned =>
        !IsPinned && Now.UtcTicks - Volatile.Read(ref _lastUsed) > services.Lifetime.Ticks;

    /// <summary>The triples, or null if those at hand are too old, or from before an update.</summary>
    public async ValueTask<MirroredTriples?> FindAsync(CancellationToken cancellation)
    {
        Volatile.Write(ref _lastUsed, Now.UtcTicks);
        if (!_firstTry.Task.IsCompleted && _created + FirstWait - Now is { Ticks: > 0 } patience)
        {
            await _firstTry
                .Task.WaitAsync(patience, services.Clock, cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        if (_copy is not { } copy || Now - copy.AsOf >= services.Lifetime)
        {
            return null;
        }

        var version = await services.Updates.ReadVersionAsync(cancellation);
        if (version is null)
        {
            return null;
        }

        if (version != copy.Version)
        {
            copy.Outdated.TrySetResult();
            return null;
        }

        return copy.Triples;
    }

    /// <summary>Starts the next renewal now.</summary>
    public void Outdate() => _outdated.TrySetResult();

    /// <summary>Renews it until it has gone unused for as long as a cache entry lives.</summary>
    public async Task KeepFreshAsync(CancellationToken stopping)
    {
        while (!IsAbandoned)
        {
            _outdated = new(TaskCreationOptions.RunContinuationsAsynchronously);
            var pause = await RenewAsync(stopping);
            _firstTry.TrySetResult();
            await Task.Delay(ShortestPause, services.Clock, stopping);
            if (pause > ShortestPause)
            {
                await _outdated
                    .Task.WaitAsync(pause - ShortestPause, services.Clock, stopping)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            stopping.ThrowIfCancellationRequested();
        }
    }

    [LoggerMessage(LogLevel.Information, "Mirrored {Count} triples of {Predicate} in {Seconds:F1} s.")]
    private static partial void LogRead(ILogger logger, int count, string predicate, double seconds);

    [LoggerMessage(
        LogLevel.Warning,
        "{Predicate} is not mirrored, so steps along it go to the endpoint. {Cause}"
    )]
    private static partial void LogFailure(ILogger logger, string predicate, string cause);

    /// <returns>How long the next renewal can wait.</returns>
    private async Task<TimeSpan> RenewAsync(CancellationToken stopping)
    {
        var started = Now;
        try
        {
            var version = await services.Updates.ReadVersionAsync(stopping);
            var triples = await services.Reader.ReadAsync(predicate, context, stopping);
            var taken = Now - started;
            if (taken >= services.Lifetime)
            {
                throw new PortolanException(
                    Fault.TooLarge,
                    $"Reading it took {taken.TotalSeconds:F0} s, which is longer than --cache-ttl."
                );
            }

            _copy = new Copy(triples, started, version, _outdated);
            LogRead(services.Logger, triples.Count, predicate, taken.TotalSeconds);

            // The next reading may take twice as long, and must still end before this copy expires.
            var slack = (0.9 * services.Lifetime) - (3 * taken);
            return TimeSpan.FromTicks(Math.Min(slack.Ticks, TimeSpan.TicksPerDay));
        }
        catch (PortolanException failure)
        {
            LogFailure(services.Logger, predicate, failure.Message);
            var mayPass = failure.Fault is not (Fault.TooLarge or Fault.Inexact);
            return mayPass ? PauseAfterFailure : 20 * PauseAfterFailure;
        }
    }

    /// <param name="Version">The number of updates that had passed when its reading began.</param>
    /// <param name="Outdated">Ends the pause that followed its reading.</param>
    private sealed record Copy(
        MirroredTriples Triples,
        DateTimeOffset AsOf,
        long? Version,
        TaskCompletionSource Outdated
    );
}
