using StackExchange.Redis;

namespace Portolan.Sources.Redis;

/// <summary>Keeps rates by name: among all replicas while there is a Redis, and otherwise in this process.</summary>
/// <param name="link">Null for a proxy that runs by itself.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Pacer(TimeProvider clock, RedisLink? link = null)
{
    // The same steps as in TakeHere, by the clock of Redis, so that replicas need not agree on the time. It
    // survives a full Redis as RedisLink describes.
    private const string Take = """
        local time = redis.call('TIME')
        local now = time[1] + time[2] / 1e6
        redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', now)
        local due = math.max(now, tonumber(redis.call('ZSCORE', KEYS[1], ARGV[4]) or 0))
        local wait = math.max(0, due - now - ARGV[2])
        if wait == 0 or ARGV[3] == '1' then
          redis.call('ZADD', KEYS[1], string.format('%.6f', due + ARGV[1]), ARGV[4])
        end
        return math.ceil(wait * 1e6)
        """;

    private readonly long _started = clock.GetTimestamp();
    private readonly Dictionary<string, double> _dueByName = [];
    private int _sweepAt = 1024;

    /// <returns>The time until the caller's turn.</returns>
    public async ValueTask<TimeSpan> TakeTurnAsync(string name, Pace pace)
    {
        if (link is null)
        {
            return TakeHere(name, pace);
        }

        RedisValue[] arguments = [pace.Interval, pace.Lead, pace.Queues ? 1 : 0, name];
        var wait = await link.TryAsync(redis =>
            redis.ScriptEvaluateAsync(Take, [link.Key("paces")], arguments)
        );
        if (wait is not null)
        {
            return TimeSpan.FromMicroseconds((long)wait);
        }

        var share = pace with
        {
            Rate = pace.Rate / link.Shares,
            Burst = Math.Max(1, pace.Burst / link.Shares),
        };
        return TakeHere(name, share);
    }

    private TimeSpan TakeHere(string name, Pace pace)
    {
        lock (_dueByName)
        {
            var now = clock.GetElapsedTime(_started).TotalSeconds;
            var due = Math.Max(now, _dueByName.GetValueOrDefault(name));
            var wait = TimeSpan.FromSeconds(Math.Max(0, due - now - pace.Lead));
            if (wait == TimeSpan.Zero || pace.Queues)
            {
                _dueByName[name] = due + pace.Interval;
            }

            if (_dueByName.Count >= _sweepAt)
            {
                ForgetRested(now);
            }

            return wait;
        }
    }

    private void ForgetRested(double now)
    {
        foreach (var (name, _) in _dueByName.Where(entry => entry.Value <= now))
        {
            _dueByName.Remove(name);
        }

        _sweepAt = Math.Max(1024, 2 * _dueByName.Count);
    }
}
