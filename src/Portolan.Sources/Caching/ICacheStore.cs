namespace Portolan.Sources.Caching;

/// <summary>
/// Bytes by key, a batch at a time. A store may forget anything and never fails: trouble shows as a miss. It may also
/// keep a value past its time, so a value carries its own expiry.
/// </summary>
public interface ICacheStore
{
    ValueTask<CacheRead> ReadAsync(IReadOnlyList<string> keys, CancellationToken cancellation);

    /// <summary>
    /// Stores the entries, unless the store has been cleared since the read that gave <paramref name="generation"/>.
    /// </summary>
    ValueTask WriteAsync(IReadOnlyList<CacheEntry> entries, long generation);

    ValueTask ClearAsync();
}

public readonly record struct CacheEntry(string Key, byte[] Value);

/// <param name="Values">For each key, its value or null.</param>
/// <param name="Generation">
/// Changes when the store is cleared, so that what was fetched before an update is not stored after it.
/// </param>
public readonly record struct CacheRead(byte[]?[] Values, long Generation)
{
    /// <summary>No store has this generation, so nothing that is written with it is kept.</summary>
    internal const long UnknownGeneration = long.MinValue;
}
