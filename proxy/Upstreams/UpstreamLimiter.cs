using System.Threading.RateLimiting;

namespace Portolan.Proxy.Upstreams;

internal static class UpstreamLimiter
{
    /// <summary>One process's budget. A request takes its connection first, so that its turn by rate is the moment it is sent.</summary>
    public static RateLimiter Create(UpstreamSettings settings)
    {
        var connections = new ConcurrencyLimiter(new() { PermitLimit = settings.Connections, QueueLimit = settings.Queue });
        if (settings.Rate == 0)
        {
            return connections;
        }

        // Timers are too coarse to release fast rates one request at a time. The spare token keeps a late tick from being lost.
        var batch = (int)Math.Ceiling(settings.Rate / 50);
        return RateLimiter.CreateChained(connections, new TokenBucketRateLimiter(new()
        {
            TokenLimit = batch + 1,
            TokensPerPeriod = batch,
            ReplenishmentPeriod = TimeSpan.FromSeconds(batch / settings.Rate),
            QueueLimit = settings.Connections,
        }));
    }
}
