using Portolan.Sources.Caching;
using StackExchange.Redis;

namespace Portolan.Sources.Redis;

/// <summary>
/// A replica's own store in front of one that all replicas share. Shared keys hold the name of an era, and clearing starts a
/// new one. Every read fetches the era's name along with its misses, so an update through one replica is seen by the very
/// next read of any other.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RedisCacheStore : ICacheStore, IDisposable
{
    // Keeps each command short, since Redis serves nobody else meanwhile.
    private const int KeysAtOnce = 1000;

    private const string Write =
        "for i, key in ipairs(KEYS) do redis.call('SET', key, ARGV[i + 1], 'PX', ARGV[1]) end return 0";

    // Both delete first, which is for a full Redis, as RedisLink describes.
    private const string StartEra = "redis.call('DEL', KEYS[1]) redis.call('SET', KEYS[1], ARGV[1]) return 0";

    private const string FindOrStartEra = """
        local era = redis.call('GET', KEYS[1]) or ARGV[1]
        redis.call('DEL', KEYS[1])
        redis.call('SET', KEYS[1], era)
        return era
        """;

    private readonly ICacheStore _local;
    private readonly RedisLink _link;
    private readonly string _name;
    private readonly TimeSpan _lifetime;
    private readonly bool _updatable;
    private readonly SemaphoreSlim _changingEra = new(1);
    private volatile string _era = "";
    private volatile Reading? _lastReading;

    /// <param name="updatable">
    /// Whether replicas let updates through. One that is alone cannot hear of those, and so caches nothing.
    /// </param>
    public RedisCacheStore(ICacheStore local, RedisLink link, string name, TimeSpan lifetime, bool updatable)
    {
        _local = local;
        _link = link;
        _name = name;
        _lifetime = lifetime;
        _updatable = updatable;
        if (updatable)
        {
            link.BeforeRejoining(StartEraAsync);
        }
    }

    private RedisKey EraKey => _link.Key($"{_name}:era");

    public async ValueTask<CacheRead> ReadAsync(IReadOnlyList<string> keys, CancellationToken cancellation)
    {
        // A second round follows a change of era. If updates come faster than that, a miss is the right answer.
        for (var round = 0; round < 2; round++)
        {
            var era = _era;
            var read = await _local.ReadAsync(keys, cancellation);
            int[] missing = [.. Enumerable.Range(0, keys.Count).Where(index => read.Values[index] is null)];
            var shared = await _link
                .TryAsync(redis => FetchAsync(redis, [.. missing.Select(index => KeyOf(era, keys[index]))]))
                .WaitAsync(cancellation);
            if (shared is null)
            {
                return _updatable ? Misses(keys) : read;
            }

            if (shared.Era == era)
            {
                await CopyIntoLocalAsync(keys, read, missing.Zip(shared.Values));
                _lastReading = new Reading(read.Generation, era);
                return read;
            }

            await EnterAsync(shared.Era);
        }

        return Misses(keys);
    }

    public async ValueTask WriteAsync(IReadOnlyList<CacheEntry> entries, long generation)
    {
        await _local.WriteAsync(entries, generation);
        if (_lastReading is not { } reading || reading.Generation != generation)
        {
            return;
        }

        foreach (var batch in entries.Chunk(KeysAtOnce))
        {
            await _link.TryToCacheAsync(redis =>
                redis.ScriptEvaluateAsync(
                    Write,
                    Array.ConvertAll(batch, entry => KeyOf(reading.Era, entry.Key)),
                    [
                        (long)Math.Ceiling(_lifetime.TotalMilliseconds),
                        .. batch.Select(entry => (RedisValue)entry.Value),
                    ]
                )
            );
        }
    }

    public async ValueTask ClearAsync()
    {
        await _link.InsistAsync(StartEraAsync);
        await _local.ClearAsync();
    }

    public void Dispose() => _changingEra.Dispose();

    private static CacheRead Misses(IReadOnlyList<string> keys) =>
        new(new byte[]?[keys.Count], CacheRead.UnknownGeneration);

    private RedisKey KeyOf(string era, string key) => _link.Key($"{_name}:{era}:{key}");

    private Task<RedisResult> StartEraAsync(IDatabase redis) =>
        redis.ScriptEvaluateAsync(StartEra, [EraKey], [RedisLink.NewName()]);

    /// <summary>Fills the misses of a local read with what Redis had for them.</summary>
    private ValueTask CopyIntoLocalAsync(
        IReadOnlyList<string> keys,
        CacheRead read,
        IEnumerable<(int Index, RedisValue Value)> shared
    )
    {
        List<CacheEntry> found = [];
        foreach (var (index, value) in shared)
        {
            if ((byte[]?)value is { } bytes)
            {
                read.Values[index] = bytes;
                found.Add(new CacheEntry(keys[index], bytes));
            }
        }

        return _local.WriteAsync(found, read.Generation);
    }

    private async Task<Fetched> FetchAsync(IDatabase redis, RedisKey[] keys)
    {
        var current = redis.StringGetAsync([EraKey]);
        var replies = await Task.WhenAll([
            current,
            .. keys.Chunk(KeysAtOnce).Select(batch => redis.StringGetAsync(batch)),
        ]);
        if ((string?)replies[0][0] is { } era)
        {
            return new Fetched(era, [.. replies.Skip(1).SelectMany(values => values)]);
        }

        // Redis is new or has been emptied, and so cannot vouch for what any replica holds.
        var started = await redis.ScriptEvaluateAsync(FindOrStartEra, [EraKey], [RedisLink.NewName()]);
        return new Fetched(started.ToString(), []);
    }

    /// <summary>
    /// The era is named only once the store is empty, so a read that starts in an era finds nothing from before it.
    /// </summary>
    private async Task EnterAsync(string era)
    {
        await _changingEra.WaitAsync();
        try
        {
            if (_era != era)
            {
                await _local.ClearAsync();
                _era = era;
            }
        }
        finally
        {
            _changingEra.Release();
        }
    }

    private sealed record Fetched(string Era, RedisValue[] Values);

    /// <summary>The era that a generation of the local store belongs to.</summary>
    private sealed record Reading(long Generation, string Era);
}
