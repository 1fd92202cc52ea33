using System.Threading.RateLimiting;
using Polly;
using Polly.CircuitBreaker;
using Polly.Retry;
using Polly.Timeout;
using Portolan.Graphs;

namespace Portolan.Sources.Endpoints;

/// <summary>
/// When a generated query may be sent, and sent again: retries, then the budget and any pause, a breaker and a time-out.
/// </summary>
internal sealed class CrawlPolicy
{
    // Being told to wait is no fault of the query, so it uses up a retry more slowly.
    private const int WaitsPerRetry = 4;

    private static readonly ResiliencePropertyKey<Persistence> PersistenceKey = new(nameof(Persistence));
    private static readonly ResiliencePropertyKey<QueryTimeout?> TimeoutKey = new(nameof(QueryTimeout));

    private readonly RateLimiter _limiter;
    private readonly CrawlSettings _settings;
    private readonly TimeProvider _clock;
    private readonly ResiliencePipeline _retries;
    private readonly ResiliencePipeline _attempt;

    // By credentials, since an endpoint throttles each account by itself.
    private readonly Dictionary<string, DateTimeOffset> _pauses = [];

    public CrawlPolicy(RateLimiter limiter, CrawlSettings settings, TimeProvider clock)
    {
        _limiter = limiter;
        _settings = settings;
        _clock = clock;
        _retries = new ResiliencePipelineBuilder { TimeProvider = clock }
            .AddRetry(
                new RetryStrategyOptions
                {
                    MaxRetryAttempts = int.MaxValue,
                    BackoffType = DelayBackoffType.Exponential,
                    Delay = TimeSpan.FromMilliseconds(100),
                    MaxDelay = TimeSpan.FromSeconds(3),
                    UseJitter = true,
                    ShouldHandle = attempt =>
                        ValueTask.FromResult(
                            attempt.Outcome.Exception is EndpointFailure failure
                                && attempt.AttemptNumber < Retries(failure, PersistenceOf(attempt.Context))
                        ),
                }
            )
            .Build();
        _attempt = new ResiliencePipelineBuilder { TimeProvider = clock }
            .AddCircuitBreaker(
                new CircuitBreakerStrategyOptions
                {
                    FailureRatio = 0.9,
                    MinimumThroughput = 20,
                    SamplingDuration = TimeSpan.FromSeconds(10),
                    BreakDuration = TimeSpan.FromSeconds(1),
                    ShouldHandle = attempt =>
                        ValueTask.FromResult(
                            SuggestsOutage(attempt.Outcome.Exception, PersistenceOf(attempt.Context))
                        ),
                }
            )
            .AddTimeout(
                new TimeoutStrategyOptions
                {
                    TimeoutGenerator = attempt =>
                        ValueTask.FromResult(TimeSpan.FromSeconds(TimeoutOf(attempt.Context).Seconds)),
                }
            )
            .Build();
    }

    public async ValueTask<T> RunAsync<T>(
        Budget budget,
        Func<CancellationToken, ValueTask<T>> send,
        CancellationToken cancellation,
        Persistence persistence = Persistence.Full,
        string? credentials = null,
        QueryTimeout? timeout = null
    )
    {
        var sender = new Sender(budget, credentials ?? "");
        var context = ResilienceContextPool.Shared.Get(cancellation);
        context.Properties.Set(PersistenceKey, persistence);
        context.Properties.Set(TimeoutKey, timeout);
        try
        {
            return await _retries.ExecuteAsync(attempt => AttemptAsync(sender, send, attempt), context);
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }
    }

    private static Persistence PersistenceOf(ResilienceContext context) =>
        context.Properties.GetValue(PersistenceKey, Persistence.Full);

    // A bucket may fail for its size and a query for its text, while the endpoint is well.
    private static bool SuggestsOutage(Exception? failure, Persistence persistence) =>
        failure is EndpointFailure { Remedy: Remedy.Retry, IsEngineError: false }
        && persistence == Persistence.Full;

    private QueryTimeout TimeoutOf(ResilienceContext context) =>
        context.Properties.GetValue(TimeoutKey, null)
        ?? new QueryTimeout(_settings.Timeout, _settings.TimeoutFlag);

    private long Retries(EndpointFailure failure, Persistence persistence)
    {
        var once = Math.Min(1, _settings.Retries);
        return failure.Remedy switch
        {
            // A bare 429 is also how some engines refuse a query that is too dear.
            Remedy.Wait when persistence == Persistence.HasFallback && !failure.IsPause => _settings.Retries,
            Remedy.Wait => (long)_settings.Retries * WaitsPerRetry,
            Remedy.Retry when persistence == Persistence.Probe && failure.UpstreamStatus == 500 => 0,
            Remedy.Retry when persistence != Persistence.Full || failure.IsEngineError => once,
            Remedy.Retry => _settings.Retries,
            _ => 0,
        };
    }

    private async ValueTask<T> AttemptAsync<T>(
        Sender sender,
        Func<CancellationToken, ValueTask<T>> send,
        ResilienceContext context
    )
    {
        using var lease = await TakeTurnAsync(sender, context.CancellationToken);
        try
        {
            return await _attempt.ExecuteAsync(attempt => send(attempt.CancellationToken), context);
        }
        catch (EndpointFailure failure) when (failure.RetryAfter is { } wait)
        {
            StartPause(sender, wait);
            throw;
        }
        catch (TimeoutRejectedException)
        {
            var timeout = TimeoutOf(context);
            throw EndpointFailure.TimedOut($"no whole reply came within {timeout.Flag} {timeout.Seconds}.");
        }
        catch (BrokenCircuitException open)
        {
            throw new EndpointFailure(
                Fault.Unavailable,
                Remedy.Retry,
                $"The endpoint keeps failing. {open.InnerException?.Message}",
                open
            )
            {
                RetryAfter = open.RetryAfter,
            };
        }
    }

    /// <summary>A lease taken outside any pause, so that queries that waited together do not leave together.</summary>
    private async ValueTask<RateLimitLease> TakeTurnAsync(Sender sender, CancellationToken cancellation)
    {
        while (true)
        {
            await WaitOutPauseAsync(sender, cancellation);
            var lease = await _limiter.AcquireAsync(1, cancellation);
            if (!lease.IsAcquired)
            {
                throw new PortolanException(Fault.Unavailable, "Too many generated queries are waiting.")
                {
                    RetryAfter = TimeSpan.FromSeconds(1),
                };
            }

            if (PauseLeft(sender) <= TimeSpan.Zero)
            {
                return lease;
            }

            lease.Dispose();
        }
    }

    private async ValueTask WaitOutPauseAsync(Sender sender, CancellationToken cancellation)
    {
        while (PauseLeft(sender) is { Ticks: > 0 } pause)
        {
            if (pause > sender.Budget.Limits.Timeout - sender.Budget.Elapsed)
            {
                throw new PortolanException(
                    Fault.Unavailable,
                    $"The endpoint asked for a pause, which lasts {pause.TotalSeconds:0} seconds more."
                )
                {
                    RetryAfter = pause,
                };
            }

            await Task.Delay(pause + TimeSpan.FromMilliseconds(1), _clock, cancellation);
        }
    }

    private void StartPause(Sender sender, TimeSpan wait)
    {
        var now = _clock.GetUtcNow();
        lock (_pauses)
        {
            foreach (var ended in _pauses.Where(pause => pause.Value <= now).ToList())
            {
                _pauses.Remove(ended.Key);
            }

            if (now + wait > _pauses.GetValueOrDefault(sender.Account))
            {
                _pauses[sender.Account] = now + wait;
            }
        }
    }

    private TimeSpan PauseLeft(Sender sender)
    {
        lock (_pauses)
        {
            return _pauses.GetValueOrDefault(sender.Account) - _clock.GetUtcNow();
        }
    }

    private readonly record struct Sender(Budget Budget, string Account);
}
