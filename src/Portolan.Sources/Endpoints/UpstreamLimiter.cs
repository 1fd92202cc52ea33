using System.Threading.RateLimiting;

namespace Portolan.Sources.Endpoints;

internal static class UpstreamLimiter
{
    /// <summary>
    /// One process's budget. A request takes its connection first, so that its turn by rate is the moment it is sent.
    /// </summary>
    /// <param name="burst">How many requests may leave together after a quiet spell.</param>
    public static RateLimiter Create(double rate, int connections, int queue, int burst = 1)
    {
        var inFlight = new ConcurrencyLimiter(new() { PermitLimit = connections, QueueLimit = queue });
        if (rate == 0)
        {
            return inFlight;
        }

        // Timers are too coarse to release fast rates one request at a time. The spare token keeps a late tick from being lost.
        var batch = (int)Math.Ceiling(rate / 50);
        return RateLimiter.CreateChained(
            inFlight,
            new TokenBucketRateLimiter(
                new()
                {
                    TokenLimit = Math.Max(batch + 1, burst),
                    TokensPerPeriod = batch,
                    ReplenishmentPeriod = TimeSpan.FromSeconds(batch / rate),
                    QueueLimit = connections,
                }
            )
        );
    }
}
