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

    private readonly RateLimiter _limiter;
    private readonly CrawlSettings _settings;
    private readonly TimeProvider _clock;
    private readonly ResiliencePipeline _retries;
    private readonly ResiliencePipeline _attempt;
    private readonly Lock _gate = new();
    private DateTimeOffset _pausedUntil;

    public CrawlPolicy(RateLimiter limiter, CrawlSettings settings, TimeProvider clock)
    {
        (_limiter, _settings, _clock) = (limiter, settings, clock);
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
                            attempt.AttemptNumber
                                < (attempt.Outcome.Exception as EndpointFailure)?.Remedy switch
                                {
                                    Remedy.Retry => settings.Retries,
                                    Remedy.Wait => (long)settings.Retries * WaitsPerRetry,
                                    _ => 0,
                                }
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
                            attempt.Outcome.Exception is EndpointFailure { Remedy: Remedy.Retry }
                        ),
                }
            )
            .AddTimeout(
                new TimeoutStrategyOptions
                {
                    TimeoutGenerator = _ => ValueTask.FromResult(TimeSpan.FromSeconds(settings.Timeout)),
                }
            )
            .Build();
    }

    public ValueTask<T> RunAsync<T>(
        Budget budget,
        Func<CancellationToken, ValueTask<T>> send,
        CancellationToken cancellation
    ) => _retries.ExecuteAsync(token => AttemptAsync(budget, send, token), cancellation);

    private async ValueTask<T> AttemptAsync<T>(
        Budget budget,
        Func<CancellationToken, ValueTask<T>> send,
        CancellationToken cancellation
    )
    {
        using var lease = await TakeTurnAsync(budget, cancellation);
        try
        {
            return await _attempt.ExecuteAsync(send, cancellation);
        }
        catch (EndpointFailure failure) when (failure.RetryAfter is { } wait)
        {
            lock (_gate)
            {
                _pausedUntil = new[] { _pausedUntil, _clock.GetUtcNow() + wait }.Max();
            }

            throw;
        }
        catch (TimeoutRejectedException)
        {
            throw EndpointFailure.TimedOut(
                $"no whole reply came within --crawl-timeout {_settings.Timeout}."
            );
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
    private async ValueTask<RateLimitLease> TakeTurnAsync(Budget budget, CancellationToken cancellation)
    {
        while (true)
        {
            if (Pause() is { Ticks: > 0 } pause)
            {
                if (pause > budget.Limits.Timeout - budget.Elapsed)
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
                continue;
            }

            var lease = await _limiter.AcquireAsync(1, cancellation);
            if (!lease.IsAcquired)
            {
                throw new PortolanException(Fault.Unavailable, "Too many generated queries are waiting.")
                {
                    RetryAfter = TimeSpan.FromSeconds(1),
                };
            }

            if (Pause() <= TimeSpan.Zero)
            {
                return lease;
            }

            lease.Dispose();
        }
    }

    private TimeSpan Pause()
    {
        lock (_gate)
        {
            return _pausedUntil - _clock.GetUtcNow();
        }
    }
}
