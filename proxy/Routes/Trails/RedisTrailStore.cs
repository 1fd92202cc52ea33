using System.Text.Json;
using Portolan.Graphs;
using Portolan.Proxy.Server.Access;
using Portolan.Sources.Redis;
using StackExchange.Redis;

namespace Portolan.Proxy.Routes.Trails;

/// <summary>Trails that every replica sees. Each is a list: its owner, then its steps as JSON.</summary>
/// <remarks>A trail that is opened while Redis is away lives in that replica alone.</remarks>
internal sealed class RedisTrailStore(RedisLink link, TrailSettings settings, TimeProvider clock)
    : ITrailStore
{
    // The second key holds every trail by the time at which it expires, so that they can be counted.
    private const string Script = """
        local now, ttl, verb = redis.call('TIME')[1], tonumber(ARGV[1]), ARGV[2]
        redis.call('ZREMRANGEBYSCORE', KEYS[2], '-inf', now)
        if verb == 'create' and redis.call('ZCARD', KEYS[2]) < tonumber(ARGV[4]) then
          redis.call('RPUSH', KEYS[1], ARGV[3])
        elseif verb == 'append' and redis.call('RPUSHX', KEYS[1], ARGV[3]) > ARGV[4] + 1 then
          redis.call('LREM', KEYS[1], 1, redis.call('LINDEX', KEYS[1], 1))
        elseif verb == 'delete' then
          redis.call('DEL', KEYS[1])
          redis.call('ZREM', KEYS[2], KEYS[1])
        end
        if redis.call('PEXPIRE', KEYS[1], ttl) == 1 then redis.call('ZADD', KEYS[2], now + ttl / 1000, KEYS[1]) end
        return redis.call('LRANGE', KEYS[1], 0, verb == 'read' and -1 or 0)
        """;

    private readonly MemoryTrailStore _alone = new(settings, clock);

    public async ValueTask<bool> CreateAsync(string id, string owner)
    {
        if (await RunAsync(id, "create", owner, settings.MaxTrails) is { } created)
        {
            return created.Length > 0;
        }

        return await _alone.CreateAsync(id, owner);
    }

    public async ValueTask<Trail?> ReadAsync(string id)
    {
        if (await _alone.ReadAsync(id) is { } own)
        {
            return own;
        }

        var items = await RunAsync(id, "read")
            ?? throw new PortolanException(
                Fault.Unavailable,
                "Trails are kept in Redis, which does not answer."
            );
        if (items is not [var owner, .. var steps])
        {
            return null;
        }

        return new Trail(
            owner,
            Array.ConvertAll(steps, step => JsonSerializer.Deserialize<TrailStep>(step)!)
        );
    }

    public async ValueTask AppendAsync(string id, TrailStep step)
    {
        await _alone.AppendAsync(id, step);
        await RunAsync(id, "append", JsonSerializer.Serialize(step), settings.Steps);
    }

    public async ValueTask DeleteAsync(string id)
    {
        await _alone.DeleteAsync(id);
        await RunAsync(id, "delete");
    }

    private async Task<string[]?> RunAsync(string id, string verb, string value = "", int most = 0)
    {
        // An id is as good as a password, so Redis sees only its digest.
        RedisKey[] keys = [link.Key($"trail:{Authenticator.Digest(id)}"), link.Key("trails")];
        var reply = await link.TryAsync(redis =>
            redis.ScriptEvaluateAsync(Script, keys, [(long)(settings.Ttl * 1000), verb, value, most])
        );
        return reply is null ? null : Array.ConvertAll((RedisResult[])reply!, item => item.ToString());
    }
}
