namespace Portolan.Sources.Redis;

/// <summary>Times, by name, for which nothing may be sent: known to all replicas while there is a Redis.</summary>
/// <param name="link">Null for a proxy that runs by itself.</param>
internal sealed class Pauses(TimeProvider clock, RedisLink? link = null)
{
    // Keeps the later of two ends, by the clock of Redis. It survives a full Redis as RedisLink describes.
    private const string Start = """
        local time = redis.call('TIME')
        local now = time[1] + time[2] / 1e6
        redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', now)
        local ends = math.max(now + ARGV[2], tonumber(redis.call('ZSCORE', KEYS[1], ARGV[1]) or 0))
        return redis.call('ZADD', KEYS[1], string.format('%.6f', ends), ARGV[1])
        """;

    private const string MillisecondsLeft = """
        local time = redis.call('TIME')
        local ends = tonumber(redis.call('ZSCORE', KEYS[1], ARGV[1]) or 0)
        return math.max(0, math.floor((ends - time[1] - time[2] / 1e6) * 1000))
        """;

    private readonly Dictionary<string, DateTimeOffset> _endsByName = [];
    private volatile bool _areAnyKnown;

    /// <summary>Whether this process knows of a pause that may not have ended.</summary>
    public bool AreAnyKnown => _areAnyKnown;

    public bool AreShared => link is not null;

    public async ValueTask StartAsync(string name, TimeSpan length)
    {
        StartHere(name, length);
        if (link is not null)
        {
            await link.TryAsync(redis =>
                redis.ScriptEvaluateAsync(Start, [link.Key("pauses")], [name, length.TotalSeconds])
            );
        }
    }

    /// <summary>What is left of the pause, as far as this process knows. Zero if there is none.</summary>
    public TimeSpan LeftHere(string name)
    {
        lock (_endsByName)
        {
            var now = clock.GetUtcNow();
            if (_endsByName.TryGetValue(name, out var end) && end > now)
            {
                return end - now;
            }

            ForgetEnded(now);
            return TimeSpan.Zero;
        }
    }

    /// <summary>What is left of the pause, whichever replica started it.</summary>
    public async ValueTask<TimeSpan> LeftAsync(string name)
    {
        var known = LeftHere(name);
        if (known > TimeSpan.Zero || link is null)
        {
            return known;
        }

        var shared = await link.TryAsync(redis =>
            redis.ScriptEvaluateAsync(MillisecondsLeft, [link.Key("pauses")], [name])
        );
        var left = TimeSpan.FromMilliseconds(shared is null ? 0 : (long)shared);
        if (left > TimeSpan.Zero)
        {
            StartHere(name, left);
        }

        return left;
    }

    private void StartHere(string name, TimeSpan length)
    {
        lock (_endsByName)
        {
            var end = clock.GetUtcNow() + length;
            if (end > _endsByName.GetValueOrDefault(name))
            {
                _endsByName[name] = end;
            }

            _areAnyKnown = true;
        }
    }

    private void ForgetEnded(DateTimeOffset now)
    {
        foreach (var (name, _) in _endsByName.Where(pause => pause.Value <= now))
        {
            _endsByName.Remove(name);
        }

        _areAnyKnown = _endsByName.Count > 0;
    }
}
