namespace Portolan.Sources.Caching;

/// <summary>A small, quick store before a large, slow one, which other processes may share and clear. It owns both.</summary>
public sealed class TieredCacheStore(ICacheStore near, ICacheStore far) : ICacheStore, IDisposable
{
    // The generation of the far store that everything in the near one belongs to.
    private long _farGeneration;
    private volatile Generations _lastRead = new(0, 0);

    public async ValueTask<CacheRead> ReadAsync(IReadOnlyList<string> keys, CancellationToken cancellation)
    {
        var farGeneration = (await far.ReadAsync([], cancellation)).Generation;
        if (farGeneration != Interlocked.Read(ref _farGeneration))
        {
            await near.ClearAsync();
            Interlocked.Exchange(ref _farGeneration, farGeneration);
        }

        var read = await near.ReadAsync(keys, cancellation);
        _lastRead = new(read.Generation, farGeneration);
        int[] misses = [.. Enumerable.Range(0, keys.Count).Where(index => read.Values[index] is null)];
        if (misses.Length == 0)
        {
            return read;
        }

        var farRead = await far.ReadAsync(Array.ConvertAll(misses, index => keys[index]), cancellation);
        List<CacheEntry> found = [];
        foreach (var (index, value) in misses.Zip(farRead.Values))
        {
            if (value is not null)
            {
                read.Values[index] = value;
                found.Add(new CacheEntry(keys[index], value));
            }
        }

        await near.WriteAsync(found, read.Generation);
        return read;
    }

    public async ValueTask WriteAsync(IReadOnlyList<CacheEntry> entries, long generation)
    {
        await near.WriteAsync(entries, generation);
        var lastRead = _lastRead;
        if (lastRead.Near == generation)
        {
            await far.WriteAsync(entries, lastRead.Far);
        }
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

    private sealed record Generations(long Near, long Far);
}
