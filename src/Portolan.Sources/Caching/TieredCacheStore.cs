namespace Portolan.Sources.Caching;

/// <summary>A small, quick store before a large, slow one. It owns both, and so their generations keep in step.</summary>
public sealed class TieredCacheStore(ICacheStore near, ICacheStore far) : ICacheStore, IDisposable
{
    public async ValueTask<CacheRead> ReadAsync(IReadOnlyList<string> keys, CancellationToken cancellation)
    {
        var read = await near.ReadAsync(keys, cancellation);
        int[] misses = [.. Enumerable.Range(0, keys.Count).Where(index => read.Values[index] is null)];
        if (misses.Length == 0)
        {
            return read;
        }

        var found = new List<CacheEntry>();
        foreach (
            var (index, value) in misses.Zip(
                (await far.ReadAsync(Array.ConvertAll(misses, index => keys[index]), cancellation)).Values
            )
        )
        {
            if (value is not null)
            {
                found.Add(new CacheEntry(keys[index], read.Values[index] = value));
            }
        }

        await near.WriteAsync(found, read.Generation);
        return read;
    }

    public async ValueTask WriteAsync(IReadOnlyList<CacheEntry> entries, long generation)
    {
        await near.WriteAsync(entries, generation);
        await far.WriteAsync(entries, generation);
    }

    public async ValueTask ClearAsync()
    {
        // In this order, nothing read from the far store before it was cleared can settle in the near one.
        await far.ClearAsync();
        await near.ClearAsync();
    }

    public void Dispose()
    {
        (near as IDisposable)?.Dispose();
        (far as IDisposable)?.Dispose();
    }
}
