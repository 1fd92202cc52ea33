using Portolan.Graphs;

namespace Portolan.Sources.Caching;

/// <summary>What the cache held for a frontier.</summary>
/// <param name="Known">For each node, its links, or null on a miss.</param>
internal sealed record NeighbourLookup(
    IReadOnlyList<int> Nodes,
    string[] Keys,
    CacheRead Read,
    Link[]?[] Known,
    NeighbourCodec Codec
)
{
    private readonly int[] _misses =
    [
        .. Enumerable.Range(0, Known.Length).Where(index => Known[index] is null),
    ];

    public int Hits => Known.Length - _misses.Length;

    /// <summary>
    /// An answer for each node: derived from its links on a hit, and asked for with all the other misses if not.
    /// </summary>
    public async Task<T[]> CompleteAsync<T>(Func<Link[], T> derive, Func<int[], Task<T[]>> ask)
    {
        var asked = _misses.Length == 0 ? [] : await ask(Array.ConvertAll(_misses, index => Nodes[index]));
        var next = 0;
        return Array.ConvertAll(Known, links => links is null ? asked[next++] : derive(links));
    }

    /// <summary>The entries to store, given the links of each miss.</summary>
    /// <param name="current">What the store holds now for <see cref="MissingKeys"/>, if that may have changed.</param>
    public IEnumerable<CacheEntry> EntriesFor(Link[][] fetched, byte[]?[]? current) =>
        _misses.Select(
            (index, i) =>
                new CacheEntry(
                    Keys[index],
                    Codec.Write(fetched[i], current is null ? Read.Values[index] : current[i])
                )
        );

    public string[] MissingKeys() => Array.ConvertAll(_misses, index => Keys[index]);
}
