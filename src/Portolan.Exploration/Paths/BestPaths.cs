using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <param name="Nodes">The nodes from start to end.</param>
internal sealed record ScoredPath(int[] Nodes, double Score)
{
    public int Length => Nodes.Length - 1;
}

/// <summary>The best paths so far: by score, then the shorter, then by the ids of their nodes.</summary>
/// <remarks>A path is held as the <see cref="Place.Order"/> of its nodes, which compare as their ids do.</remarks>
internal sealed class BestPaths(Corridor corridor, int limit, Budget budget)
{
    // A kept path with its steps and their share of the answer.
    private const int BytesPerNode = 160;

    private static readonly Comparer<ScoredPath> WorstFirst = Comparer<ScoredPath>.Create(
        (left, right) => Compare(left.Score, left.Length, left.Nodes, right)
    );

    private readonly PriorityQueue<ScoredPath, ScoredPath> _kept = new(WorstFirst);

    public bool IsFull => _kept.Count >= limit;

    /// <summary>Whether a path of this length and score that starts in this way could be among the best.</summary>
    public bool Wants(double score, int length, ReadOnlySpan<int> start) =>
        !IsFull || (limit > 0 && Compare(score, length, start, _kept.Peek()) >= 0);

    public void Offer(ReadOnlySpan<int> orders, double score)
    {
        var path = new ScoredPath(orders.ToArray(), score);
        if (IsFull)
        {
            _kept.EnqueueDequeue(path, path);
        }
        else
        {
            budget.Hold((long)BytesPerNode * orders.Length);
            _kept.Enqueue(path, path);
        }
    }

    /// <summary>The paths, best first, with their term ids.</summary>
    public ScoredPath[] Sorted() =>
        [
            .. _kept
                .UnorderedItems.Select(item => item.Element)
                .OrderDescending(WorstFirst)
                .Select(path =>
                    path with
                    {
                        Nodes = Array.ConvertAll(path.Nodes, order => corridor.Nodes[order]),
                    }
                ),
        ];

    private static int Compare(double score, int length, ReadOnlySpan<int> start, ScoredPath other)
    {
        if (score != other.Score)
        {
            return score.CompareTo(other.Score);
        }

        if (length != other.Length)
        {
            return other.Length - length;
        }

        return other.Nodes.AsSpan(0, start.Length).SequenceCompareTo(start);
    }
}
