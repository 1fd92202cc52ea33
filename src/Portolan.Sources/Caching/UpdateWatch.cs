namespace Portolan.Sources.Caching;

/// <summary>Tells whoever keeps a copy of the endpoint's data that an update has passed through any replica.</summary>
/// <param name="store">A store that every update clears.</param>
internal sealed class UpdateWatch(ICacheStore store)
{
    /// <summary>Raised once an update through this replica has ended. Handlers must be quick and must not throw.</summary>
    public event Action? Updated;

    /// <summary>
    /// A number that changes with every update through any replica. Read it before fetching data: the copy is good for as
    /// long as the number stays the same. It means nothing to another process.
    /// </summary>
    /// <returns>Null while this replica is cut off from others that may let updates through.</returns>
    public async ValueTask<long?> ReadVersionAsync(CancellationToken cancellation)
    {
        var read = await store.ReadAsync([], cancellation);
        return read.Generation == CacheRead.UnknownGeneration ? null : read.Generation;
    }

    public void Announce() => Updated?.Invoke();
}
