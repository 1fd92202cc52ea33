using System.Xml;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Sources.Caching;

/// <summary>A source behind a cache: of neighbours by node, direction and predicate, and of other answers by question.</summary>
/// <param name="origin">Tells this source's entries from those of others in the same store.</param>
public sealed class CachedSource(
    IGraphSource source,
    ICacheStore store,
    string origin,
    CacheSettings settings,
    TimeProvider clock
) : IGraphSource
{
    // A large frontier is stored in slices as it arrives, so a request that runs out of time has still made the next one shorter.
    private const int Slice = 32_000;

    private readonly CacheKeys _keys = new(origin);

    // The latest write of neighbours in each direction.
    private readonly Task[] _writes = [Task.CompletedTask, Task.CompletedTask];

    public ValueTask<Engine> IdentifyAsync(Visit visit) => source.IdentifyAsync(visit);

    public async Task<Link[][]> ExpandAsync(Visit visit, IReadOnlyList<int> frontier, Step step)
    {
        var found = new List<Link[]>(frontier.Count);
        foreach (var slice in frontier.Chunk(Slice))
        {
            found.AddRange(await ExpandSliceAsync(visit, slice, step));
        }

        return [.. found];
    }

    /// <remarks>Near a node that is cached, the further ones are likely to be so too, and are not fetched again.</remarks>
    public async Task<Expansion[]> LookAheadAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        IEnumerable<IReadOnlyList<Step>> plan
    )
    {
        var rings = plan.Take(Endpoints.LookAhead.Furthest + 1).ToList();
        var itinerary = plan as Itinerary;
        var fewestRings = itinerary is null ? 2 : 1;
        if (rings.Count < fewestRings)
        {
            return [];
        }

        var near = await Task.WhenAll(rings[0].Select(step => ReadAsync(visit, frontier, step)));
        var isNearCached = itinerary is null
            ? near.Any(lookup => lookup.Hits > 0)
            : near.All(lookup => lookup.Hits == frontier.Count);
        if (isNearCached)
        {
            return [];
        }

        // The attempt itself is remembered, since one that met only hubs leaves no other trace.
        string[] attempt =
        [
            "ahead",
            itinerary?.ToString() ?? "",
            .. rings.Select(ring => string.Join('\0', ring)),
        ];
        Expansion[] found = [];
        await RememberAsync(visit, attempt, [frontier], async () =>
        {
            found = await source.LookAheadAsync(visit, frontier, itinerary is null ? rings : plan);
            foreach (var expansion in found.Where(expansion => expansion.Nodes.Count > 0))
            {
                await KeepAsync(visit, expansion, near[0].Read.Generation);
            }

            return [];
        });
        return found;
    }

    public async Task<Link[][]> JoinAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        Step step,
        IReadOnlySet<int> targets
    )
    {
        var lookup = await LookUpAsync(visit, frontier, step);
        return await lookup.CompleteAsync(
            links => Array.FindAll(links, link => targets.Contains(link.Node)),
            missing => JoinUncachedAsync(visit, missing, step, targets)
        );
    }

    public async Task<int[]> CountAsync(Visit visit, IReadOnlyList<int> frontier, Step step)
    {
        var lookup = await LookUpAsync(visit, frontier, step);
        return await lookup.CompleteAsync(
            links => links.Length,
            missing => CountUncachedAsync(visit, missing, step, key: frontier)
        );
    }

    public Task<IReadOnlyList<int[]>> SelectAsync(Visit visit, Selection selection)
    {
        var text = $"{selection.Prologue}SELECT * {{ {selection.Pattern("")} }}";
        string[] question = ["select", text, selection.Values?.Variable ?? "", .. selection.Variables];
        if (selection.Keys is { } keys)
        {
            question =
            [
                .. question,
                keys.Values(keys.Rows.Select(row => string.Join(' ', row.Select(id => visit.Terms[id])))),
                $"{keys.Matched}",
            ];
        }

        if (Classification.Of(text).IsVolatile)
        {
            return source.SelectAsync(visit, selection);
        }

        if (selection.IsPerNode)
        {
            var keysOfNodes = _keys.OfNodes(visit, selection.Values!.Nodes, question);
            return new RowsByNode(source, store, Freshness.At(clock, settings)).SelectAsync(
                visit,
                selection,
                keysOfNodes
            );
        }

        return RememberAsync(visit, question, [selection.Values?.Nodes ?? []], () =>
            source.SelectAsync(visit, selection)
        );
    }

    private async Task<Link[][]> ExpandSliceAsync(Visit visit, int[] slice, Step step)
    {
        var lastWrite = _writes[(int)step.Direction];
        var lastSeen = lastWrite.IsCompleted ? lastWrite : null;
        var lookup = await LookUpAsync(visit, slice, step);
        return await lookup.CompleteAsync(links => links, FetchAsync);

        async Task<Link[][]> FetchAsync(int[] missing)
        {
            var fetched = await source.ExpandAsync(visit, missing, step);
            await MergeAsync(visit, lookup, fetched, step.Direction, lastSeen);
            return fetched;
        }
    }

    /// <summary>For nodes whose neighbours are not cached. The join is cached as a question of its own.</summary>
    private async Task<Link[][]> JoinUncachedAsync(
        Visit visit,
        int[] nodes,
        Step step,
        IReadOnlySet<int> targets
    )
    {
        var rows = await RememberAsync(visit, ["join", step.ToString()], [nodes, targets], AskAsync);
        var links = rows.ToLookup(row => row[0], row => new Link(row[1], row[2]));
        return Array.ConvertAll(nodes, node => links[node].ToArray());

        async Task<IReadOnlyList<int[]>> AskAsync()
        {
            var joined = await source.JoinAsync(visit, nodes, step, targets);
            return
            [
                .. nodes.SelectMany(
                    (node, place) => joined[place].Select(link => new[] { node, link.Predicate, link.Node })
                ),
            ];
        }
    }

    /// <summary>For nodes whose neighbours are not cached. The counts are cached as a question of their own.</summary>
    /// <param name="key">The whole frontier, so that the counts still serve when more of its nodes are cached.</param>
    private async Task<int[]> CountUncachedAsync(Visit visit, int[] nodes, Step step, IReadOnlyList<int> key)
    {
        var rows = await RememberAsync(visit, ["count", step.ToString()], [key], AskAsync);
        var lacksSome = nodes.Except(rows.Select(row => row[0])).Any();
        if (lacksSome)
        {
            rows = await AskAsync();
        }

        var counts = rows.ToDictionary(row => row[0], row => XmlConvert.ToInt32(visit.Terms[row[1]].Value));
        return Array.ConvertAll(nodes, node => counts[node]);

        async Task<IReadOnlyList<int[]>> AskAsync()
        {
            var counted = await source.CountAsync(visit, nodes, step);
            return
            [
                .. nodes.Zip(counted, (node, count) => new[] { node, visit.Terms.Intern(Term.Of(count)) }),
            ];
        }
    }

    /// <summary>Stores links that came without a look-up of their nodes.</summary>
    private Task KeepAsync(Visit visit, Expansion expansion, long generation)
    {
        var (step, nodes, links) = expansion;
        var keys = _keys.OfNeighbours(visit, nodes, step);
        var unread = new CacheRead(new byte[]?[nodes.Count], generation);
        var misses = new NeighbourLookup(nodes, keys, unread, new Link[]?[nodes.Count], CodecOf(visit, step));
        return MergeAsync(visit, misses, [.. links], step.Direction, lastSeen: null);
    }

    /// <summary>
    /// Steps from one node share its entry, so writes take turns, and one that was overtaken reads the entries again.
    /// </summary>
    private async Task MergeAsync(
        Visit visit,
        NeighbourLookup lookup,
        Link[][] fetched,
        Direction direction,
        Task? lastSeen
    )
    {
        var own = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var before = Interlocked.Exchange(ref _writes[(int)direction], own.Task);
        try
        {
            await before;
            byte[]?[]? current = null;
            if (before != lastSeen)
            {
                current = (await store.ReadAsync(lookup.MissingKeys(), CancellationToken.None)).Values;
            }

            await StoreAsync(visit, lookup.EntriesFor(fetched, current), lookup.Read.Generation);
        }
        finally
        {
            own.SetResult();
        }
    }

    private async Task<NeighbourLookup> LookUpAsync(Visit visit, IReadOnlyList<int> nodes, Step step)
    {
        var lookup = await ReadAsync(visit, nodes, step);
        visit.Budget.CountCacheHits(lookup.Hits);
        return lookup;
    }

    private async Task<NeighbourLookup> ReadAsync(Visit visit, IReadOnlyList<int> nodes, Step step)
    {
        var keys = _keys.OfNeighbours(visit, nodes, step);
        var codec = CodecOf(visit, step);
        var read = await store.ReadAsync(keys, visit.Budget.Token);
        return new NeighbourLookup(
            nodes,
            keys,
            read,
            Array.ConvertAll(read.Values, entry => visit.Refresh ? null : codec.Read(entry)),
            codec
        );
    }

    private NeighbourCodec CodecOf(Visit visit, Step step) =>
        new(step, visit.Terms, Freshness.At(clock, settings));

    private async Task<IReadOnlyList<int[]>> RememberAsync(
        Visit visit,
        string[] question,
        IEnumerable<int>[] sets,
        Func<Task<IReadOnlyList<int[]>>> ask
    )
    {
        var key = _keys.OfQuestion(visit, question, sets);
        var freshness = Freshness.At(clock, settings);
        var read = await store.ReadAsync([key], visit.Budget.Token);
        if (!visit.Refresh && RowsCodec.Read(read.Values[0], visit.Terms, freshness) is { } remembered)
        {
            visit.Budget.CountCacheHits(1);
            return remembered;
        }

        var rows = await ask();
        await StoreAsync(
            visit,
            [new CacheEntry(key, RowsCodec.Write(rows, visit.Terms, freshness))],
            read.Generation
        );
        return rows;
    }

    // Once a request's answer is partial, what its source returns may be partial too.
    private ValueTask StoreAsync(Visit visit, IEnumerable<CacheEntry> entries, long generation) =>
        visit.Budget.Complete ? store.WriteAsync([.. entries], generation) : default;
}
