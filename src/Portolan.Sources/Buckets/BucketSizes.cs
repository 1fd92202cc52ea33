namespace Portolan.Sources.Buckets;

/// <summary>What replies have taught about one shape of query. It takes the place of a count before every fetch.</summary>
/// <remarks>Requests share it without a lock: a lost update costs one bucket of the wrong size.</remarks>
internal sealed class BucketSizes
{
    // One slow hub makes every bucket around it fail, which must not leave a request for each node.
    private const int SmallestLimit = 8;

    // An endpoint that was slow for a while gets larger buckets again, by this much for each that it answers.
    private const double Recovery = 1.05;

    private double _rowsPerNode = 1;
    private double _mostNodes = double.MaxValue;
    private int _mostAnswered;

    /// <summary>How many nodes are likely to give that many rows, and have not been too many for the endpoint.</summary>
    public int NodesFor(int rows) =>
        (int)Math.Clamp(Math.Min(rows / _rowsPerNode, _mostNodes), 1, int.MaxValue);

    public void Answered(int nodes, int rows)
    {
        // A few nodes say little, and are often a hub that was set apart.
        var weight = Math.Min(0.5, nodes / (double)Math.Min(100, NodesFor(10_000)));
        var seen = Math.Min((double)rows / nodes, _rowsPerNode * 8);
        _rowsPerNode = Math.Max(0.1, _rowsPerNode + (weight * (seen - _rowsPerNode)));
        _mostAnswered = Math.Max(_mostAnswered, nodes);
        if (nodes >= _mostNodes / 2)
        {
            _mostNodes *= Recovery;
        }
    }

    /// <param name="rowsPerNode">As far as the cut reply shows it.</param>
    public void Cut(double rowsPerNode) => _rowsPerNode = Math.Max(_rowsPerNode, rowsPerNode);

    public void Refused(int nodes) => _mostNodes = Math.Min(_mostNodes, Math.Max(SmallestLimit, nodes / 2));

    /// <summary>A failure without a stated cause counts against the size only if no larger bucket has just been answered.</summary>
    public void Failed(int nodes)
    {
        if (nodes > _mostAnswered)
        {
            Refused(nodes);
        }

        // The endpoint's limit may have come down, so old successes count for less each time.
        _mostAnswered -= _mostAnswered / 4;
    }
}
