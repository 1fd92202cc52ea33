using Portolan.Sources.Endpoints;

namespace Portolan.Sources.Buckets;

/// <summary>
/// Packs one frontier into buckets, each at the moment that a connection is free, so that it uses all that is known by then.
/// </summary>
internal sealed class BucketPlanner(
    Frontier frontier,
    BucketSizes sizes,
    ProvenQueries queries,
    CrawlSettings settings
)
{
    // Below this, a request's round trip costs more than spreading the nodes over the connections gains.
    private const int WorthARequest = 250;
    private const int WorthAPackedRequest = 1000;

    // With more rounds than this, a small last bucket hardly matters.
    private const int MostEvenRounds = 2;

    private readonly Stack<ArraySegment<int>> _pending = new([frontier.Items]);
    private int? _evenSize;

    /// <summary>Whether nodes cost the engine next to nothing to compile, so that only rows and round trips count.</summary>
    public bool Packed { get; init; }

    /// <summary>The next bucket, or null if there is none for now.</summary>
    public int[]? Next()
    {
        if (!_pending.TryPop(out var nodes))
        {
            return null;
        }

        _evenSize ??= EvenSize();
        var most = Math.Min(nodes.Count, Math.Min(MostNodes(), _evenSize.Value));
        var count = CountFitting(nodes[..most]);
        Push(nodes[count..]);
        return [.. nodes[..count]];
    }

    public void Answered(int[] bucket, int rows) => sizes.Answered(bucket.Length, rows);

    /// <summary>Takes back a bucket that was too long or too slow.</summary>
    public void Refused(int[] bucket)
    {
        sizes.Refused(bucket.Length);
        Halve(bucket);
    }

    /// <summary>Takes back a bucket that failed for no reason that the endpoint gave.</summary>
    public void Failed(int[] bucket)
    {
        sizes.Failed(bucket.Length);
        Halve(bucket);
    }

    /// <summary>Takes back a bucket whose reply was cut. A node that filled much of the reply is a hub, and goes alone.</summary>
    /// <param name="owners">The node of each row that came, where rows tell.</param>
    public void Cut(int[] bucket, int rows, IEnumerable<int> owners)
    {
        var counts = owners.CountBy(node => node).ToDictionary();
        var hubs = Array.FindAll(bucket, node => counts.GetValueOrDefault(node) > rows / 3);
        if (hubs.Length == 0)
        {
            sizes.Cut((double)rows / bucket.Length);
            Halve(bucket);
            return;
        }

        Push(bucket.Except(hubs).ToArray());
        foreach (var hub in hubs)
        {
            Push(new[] { hub });
        }
    }

    private int MostNodes()
    {
        var byRows = sizes.NodesFor(queries.Cap.SafeRows * 2 / 3);
        var byDialect = Packed ? int.MaxValue : Math.Min(queries.Dialect.BucketNodes, frontier.MostPerBucket);
        return Math.Min(byRows, Math.Min(settings.BucketNodes, byDialect));
    }

    /// <summary>How many of the first nodes stay within the length of a bucket. One always does.</summary>
    private int CountFitting(ArraySegment<int> nodes)
    {
        var length = 0;
        for (var count = 0; count < nodes.Count; count++)
        {
            length += frontier.LengthOf(nodes[count]);
            if (length > settings.BucketLength)
            {
                return Math.Max(1, count);
            }
        }

        return nodes.Count;
    }

    /// <summary>
    /// The size at which the frontier fills every connection in every round, with no small bucket left for last.
    /// </summary>
    private int EvenSize()
    {
        var nodes = frontier.Items.Length;
        var rounds = Math.Ceiling(nodes / ((double)MostNodes() * settings.Connections));
        if (rounds > MostEvenRounds)
        {
            return int.MaxValue;
        }

        var worthwhile = nodes / (Packed ? WorthAPackedRequest : WorthARequest);
        var buckets = Math.Clamp(worthwhile, 1, rounds * settings.Connections);
        return (int)Math.Ceiling(nodes / buckets);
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
