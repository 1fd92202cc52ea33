using Portolan.Graphs;
using Portolan.Sources.Endpoints;

namespace Portolan.Sources.Buckets;

/// <summary>
/// Packs one frontier into buckets, each at the moment that a connection is free, so that it uses all that is known by then.
/// </summary>
internal sealed class BucketPlanner(
    int[] frontier,
    Func<int, int> lengthOf,
    BucketSizes sizes,
    ProvenQueries queries,
    CrawlSettings settings
)
{
    // Below this, a request's round trip costs more than spreading the nodes over the connections gains.
    private const int WorthARequest = 250;

    private readonly Stack<ArraySegment<int>> _pending = new([frontier]);
    private int _share;

    /// <summary>Whether nodes cost the engine next to nothing to compile, so that only rows and round trips count.</summary>
    public bool Packed { get; init; }

    private int MostNodes =>
        Math.Min(
            sizes.NodesFor(queries.Cap.SafeRows * 2 / 3),
            Math.Min(settings.BucketNodes, Packed ? int.MaxValue : queries.Dialect.BucketNodes)
        );

    /// <summary>The next bucket, or null if there is none for now.</summary>
    public int[]? Next()
    {
        if (!_pending.TryPop(out var nodes))
        {
            return null;
        }

        var (most, count, length) = (Math.Min(MostNodes, Share()), 0, 0);
        while (
            count < Math.Min(most, nodes.Count)
            && ((length += lengthOf(nodes[count])) <= settings.BucketLength || count == 0)
        )
        {
            count++;
        }

        Push(nodes[count..]);
        return [.. nodes[..count]];
    }

    /// <summary>Takes back a bucket that was too long or too slow.</summary>
    public void Refused(int[] bucket)
    {
        sizes.Refused(bucket.Length);
        Halve(bucket);
    }

    /// <summary>Takes back a bucket whose reply was cut. A node that filled much of the reply is a hub, and goes alone.</summary>
    /// <param name="owners">The node of each row that came, where rows tell.</param>
    public void Cut(int[] bucket, int rows, IEnumerable<int> owners)
    {
        var counts = owners.CountBy(node => node).ToDictionary();
        var hubs = bucket.ToLookup(node => counts.GetValueOrDefault(node) > rows / 3);
        if (hubs[true].Any())
        {
            Push(hubs[false].ToArray());
            hubs[true].ToList().ForEach(hub => Push(new[] { hub }));
        }
        else
        {
            sizes.Cut((double)rows / bucket.Length);
            Halve(bucket);
        }
    }

    /// <summary>
    /// The size at which the frontier fills every connection in every round, with no small bucket left for last.
    /// </summary>
    private int Share()
    {
        if (_share == 0)
        {
            var rounds = Math.Ceiling(frontier.Length / ((double)MostNodes * settings.Connections));
            var buckets = Math.Clamp(
                frontier.Length / (WorthARequest * (Packed ? 4 : 1)),
                1,
                rounds * settings.Connections
            );
            _share = rounds > 2 ? int.MaxValue : (int)Math.Ceiling(frontier.Length / buckets);
        }

        return _share;
    }

    private void Halve(int[] bucket)
    {
        Push(bucket[(bucket.Length / 2)..]);
        Push(bucket[..(bucket.Length / 2)]);
    }

    private void Push(ArraySegment<int> nodes)
    {
        if (nodes.Count > 0)
        {
            _pending.Push(nodes);
        }
    }
}
