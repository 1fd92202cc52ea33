using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <param name="Nodes">The nodes from start to end.</param>
internal sealed record ScoredPath(int[] Nodes, double Score)
{
    public int Length => Nodes.Length - 1;
}

/// <summary>The best paths so far: by score, then the shorter, then by the ids of their nodes.</summary>
internal sealed class BestPaths
{
    // A kept path in the answer, where the triples of a step are shared with other paths.
    private const int BytesPerPath = 200;
    private const int BytesPerNode = 16;

    private readonly int _limit;
    private readonly GraphView _graph;
    private readonly PriorityQueue<ScoredPath, ScoredPath> _kept;

    public BestPaths(int limit, GraphView graph)
    {
        _limit = limit;
        _graph = graph;
        var worstFirst = Comparer<ScoredPath>.Create(
            (left, right) => Compare(left.Score, left.Length, left.Nodes, right)
        );
        _kept = new PriorityQueue<ScoredPath, ScoredPath>(worstFirst);
    }

    private bool IsFull => _kept.Count >= _limit;

    /// <summary>Orders two lists of nodes by their ids, as far as both go.</summary>
    public static int CompareNodes(ReadOnlySpan<int> left, ReadOnlySpan<int> right, TermTable terms)
    {
        var common = left.CommonPrefixLength(right);
        return common == Math.Min(left.Length, right.Length) ? 0 : terms.Compare(left[common], right[common]);
    }

    /// <summary>Whether a path of this length and score that starts with these nodes could be among the best.</summary>
    public bool Wants(double score, int length, ReadOnlySpan<int> start) =>
        !IsFull || (_limit > 0 && Compare(score, length, start, _kept.Peek()) >= 0);

    public void Offer(ReadOnlySpan<int> nodes, double score)
    {
        var path = new ScoredPath(nodes.ToArray(), score);
        if (IsFull)
        {
            _kept.EnqueueDequeue(path, path);
            return;
        }

        _graph.Budget.Hold(BytesPerPath + ((long)BytesPerNode * nodes.Length));
        _kept.Enqueue(path, path);
    }

    /// <summary>The paths, best first.</summary>
    public ScoredPath[] Sorted() =>
        [.. _kept.UnorderedItems.Select(item => item.Element).OrderDescending(_kept.Comparer)];

    /// <returns>More than zero if the path is better than the other.</returns>
    private int Compare(double score, int length, ReadOnlySpan<int> start, ScoredPath other)
    {
        var byScore = score.CompareTo(other.Score);
        if (byScore != 0)
        {
            return byScore;
        }

        return length == other.Length
            ? CompareNodes(other.Nodes, start, _graph.Terms)
            : other.Length - length;
    }
}
