using Portolan.Graphs;

namespace Portolan.Sources.Caching;

/// <summary>Caches a selection that <see cref="Selection.IsPerNode"/> node by node, so that frontiers that overlap share entries.</summary>
internal sealed class RowsByNode(IGraphSource source, ICacheStore store, Freshness freshness)
{
    /// <param name="keys">Of the selection's nodes, in their order.</param>
    public async Task<IReadOnlyList<int[]>> SelectAsync(Visit visit, Selection selection, string[] keys)
    {
        var bindings = selection.Values!;
        var read = await store.ReadAsync(keys, visit.Budget.Token);
        List<int[]> rows = [];
        Dictionary<int, string> missing = [];
        foreach (var (index, node) in bindings.Nodes.Index())
        {
            if (!visit.Refresh && RowsCodec.Read(read.Values[index], visit.Terms, freshness) is { } cached)
            {
                rows.AddRange(cached.Select(int[] (cells) => [node, .. cells]));
            }
            else
            {
                missing[node] = keys[index];
            }
        }

        visit.Budget.CountCacheHits(keys.Length - missing.Count);
        if (missing.Count == 0)
        {
            return rows;
        }

        var fetched = await source.SelectAsync(
            visit,
            selection.With(bindings with { Nodes = [.. missing.Keys] }, keys: null)
        );

        // Once a request's answer is partial, what its source returns may be partial too.
        if (visit.Budget.Complete)
        {
            await store.WriteAsync(EntriesOf(fetched, missing, visit.Terms), read.Generation);
        }

        return [.. rows, .. fetched];
    }

    private List<CacheEntry> EntriesOf(
        IReadOnlyList<int[]> rows,
        Dictionary<int, string> keys,
        TermTable terms
    )
    {
        var byNode = rows.ToLookup(row => row[0], row => row[1..]);
        return
        [
            .. keys.Select(key => new CacheEntry(
                key.Value,
                RowsCodec.Write([.. byNode[key.Key]], terms, freshness)
            )),
        ];
    }
}
