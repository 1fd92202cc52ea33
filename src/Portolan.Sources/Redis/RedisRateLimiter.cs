using System.Threading.RateLimiting;
using StackExchange.Redis;

namespace Portolan.Sources.Redis;

/// <summary>
/// Holds all replicas together to one rate and one number of connections. A request first passes the replica's own limiter,
/// whose queue is bounded, and then draws a ticket: the oldest tickets of all replicas are the ones that may run.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RedisRateLimiter : RateLimiter
{
    // No ticket has a negative number. The removal is for a full Redis, as RedisLink describes.
    private const string Draw = """
        redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', -1)
        local last = redis.call('ZRANGE', KEYS[1], -1, -1, 'WITHSCORES')[2] or 0
        redis.call('ZADD', KEYS[1], 'NX', last + 1, ARGV[1])
        return redis.call('ZRANK', KEYS[1], ARGV[1])
        """;

    private readonly RateLimiter _local;
    private readonly RedisLink _link;
    private readonly TimeProvider _clock;
    private readonly Pacer _pacer;
    private readonly string _name;
    private readonly Pace? _pace;
    private readonly int _connections;
    private readonly RedisKey _queue;
    private readonly List<Ticket> _tickets = [];

    /// <param name="rate">Requests a second, or 0 for no limit.</param>
    public RedisRateLimiter(
        RateLimiter local,
        RedisLink link,
        string name,
        double rate,
        int connections,
        TimeProvider clock
    )
    {
        _local = local;
        _link = link;
        _name = name;
        _connections = connections;
        _clock = clock;
        _pacer = new Pacer(clock, link);
        _pace = rate > 0 ? new Pace(rate, Burst: 1 + (int)(rate / 20), Queues: true) : null;
        _queue = link.Key($"tickets:{name}");
        link.Sweep(_queue);
    }

    public override TimeSpan? IdleDuration => _local.IdleDuration;

    public override RateLimiterStatistics? GetStatistics() => _local.GetStatistics();

    /// <summary>Fails, since only Redis can grant a lease and it cannot be asked without waiting.</summary>
    protected override RateLimitLease AttemptAcquireCore(int permitCount) => new Ticket(this, null);

    protected override async ValueTask<RateLimitLease> AcquireAsyncCore(
        int permitCount,
        CancellationToken cancellationToken
    )
    {
        var lease = await _local.AcquireAsync(permitCount, cancellationToken);
        if (!lease.IsAcquired)
        {
            return lease;
        }

        var ticket = new Ticket(this, lease);
        lock (_tickets)
        {
            _tickets.Add(ticket);
        }

        try
        {
            while (await CountAheadAsync(ticket) is > 0 and var ahead)
            {
                await Task.Delay(
                    TimeSpan.FromMilliseconds(Math.Min(3 * ahead, 30)),
                    _clock,
                    cancellationToken
                );
            }

            if (_pace is not null)
            {
                await Task.Delay(await _pacer.TakeTurnAsync(_name, _pace), _clock, cancellationToken);
            }

            return ticket;
        }
        catch
        {
            ticket.Dispose();
            throw;
        }
    }

    /// <summary>How many requests must end before this one may start.</summary>
    private async Task<int> CountAheadAsync(Ticket ticket)
    {
        var rank = await _link.TryAsync(redis =>
        {
            ticket.Name = $"{_link.Member}:{ticket.Number}";
            return redis.ScriptEvaluateAsync(Draw, [_queue], [ticket.Name]);
        });
        if (rank is not null)
        {
            return (int)rank + 1 - _connections;
        }

        var ownShare = Math.Max(1, _connections / _link.Shares);
        lock (_tickets)
        {
            return _tickets.IndexOf(ticket) + 1 - ownShare;
        }
    }

    private void Return(Ticket ticket)
    {
        lock (_tickets)
        {
            if (_tickets.Remove(ticket) && ticket.Name is { } name)
            {
                _ = _link.TryAsync(async redis => (object)await redis.SortedSetRemoveAsync(_queue, name));
            }
        }
    }

    private sealed class Ticket(RedisRateLimiter limiter, RateLimitLease? local) : RateLimitLease
    {
        public string Number { get; } = RedisLink.NewName();

        /// <summary>Its name in Redis, once it has been there.</summary>
        public string? Name { get; set; }

        public override bool IsAcquired => local is not null;

        public override IEnumerable<string> MetadataNames => [];

        public override bool TryGetMetadata(string metadataName, out object? metadata)
        {
            metadata = null;
            return false;
        }

        protected override void Dispose(bool disposing)
        {
            limiter.Return(this);
            local?.Dispose();
            base.Dispose(disposing);
        }
    }
}
