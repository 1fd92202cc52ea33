using System.Buffers.Binary;

namespace Portolan.Sources.Caching;

/// <summary>Ends entries sooner than the TTL would, by a lifetime that is asked for as they are written.</summary>
/// <param name="lifetime">Null for no limit. With zero or less, nothing is stored.</param>
internal sealed class ExpiringCacheStore(ICacheStore store, Func<TimeSpan?> lifetime, TimeProvider clock)
    : ICacheStore,
        IDisposable
{
    // Keeps these entries, which start with the time of their end, apart from those of a proxy without the setting.
    private const string KeyPrefix = "expiring:";

    public async ValueTask<CacheRead> ReadAsync(IReadOnlyList<string> keys, CancellationToken cancellation)
    {
        var read = await store.ReadAsync([.. keys.Select(key => KeyPrefix + key)], cancellation);
        var now = clock.GetUtcNow().UtcTicks;
        return read with { Values = Array.ConvertAll(read.Values, entry => ValueOf(entry, now)) };
    }

    public ValueTask WriteAsync(IReadOnlyList<CacheEntry> entries, long generation)
    {
        var left = lifetime();
        if (left <= TimeSpan.Zero)
        {
            return default;
        }

        var end = new byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(
            end,
            clock.GetUtcNow().UtcTicks + left?.Ticks ?? long.MaxValue
        );
        return store.WriteAsync(
            [.. entries.Select(entry => new CacheEntry(KeyPrefix + entry.Key, [.. end, .. entry.Value]))],
            generation
        );
    }

    public ValueTask ClearAsync() => store.ClearAsync();

    public void Dispose() => (store as IDisposable)?.Dispose();

    private static byte[]? ValueOf(byte[]? entry, long now)
    {
        var isFresh = BinaryPrimitives.TryReadInt64LittleEndian(entry, out var end) && now < end;
        return isFresh ? entry![sizeof(long)..] : null;
    }
}
