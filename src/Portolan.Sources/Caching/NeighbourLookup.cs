using Portolan.Graphs;

namespace Portolan.Sources.Caching;

/// <summary>What the cache held for a frontier.</summary>
/// <param name="Known">For each node, its links, or null on a miss.</param>
internal sealed record NeighbourLookup(IReadOnlyList<int> Nodes, string[] Keys, CacheRead Read, Link[]?[] Known, NeighbourCodec Codec)
{
    private readonly int[] _misses = [.. Enumerable.Range(0, Known.Length).Where(index => Known[index] is null)];

    /// <summary>An answer for each node: derived from its links on a hit, and asked for with all the other misses if not.</summary>
    public async Task<T[]> CompleteAsync<T>(Func<Link[], T> derive, Func<int[], Task<T[]>> ask)
    {
        var asked = _misses.Length == 0 ? [] : await ask(Array.ConvertAll(_misses, index => Nodes[index]));
        var next = 0;
        return Array.ConvertAll(Known, links => links is null ? asked[next++] : derive(links));
    }

    /// <summary>The entries to store, given the links of each miss.</summary>
    public IEnumerable<CacheEntry> EntriesFor(Link[][] fetched) =>
        _misses.Zip(fetched, (index, links) => new CacheEntry(Keys[index], Codec.Write(links, Read.Values[index])));
}
