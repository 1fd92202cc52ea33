using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>A node in one stance of the rule, with the least cost and the fewest edges by which one side has come there.</summary>
internal sealed class CostLabel(int node, Stance stance)
{
    public int Node => node;

    public Stance Stance => stance;

    /// <summary>Set where it stands for some edges of a hub, and not for the node.</summary>
    public HubSlice? Slice { get; init; }

    /// <summary>How much of its edges' weight its cost includes.</summary>
    public decimal Offset => Slice?.Offset ?? 0;

    public decimal Cost { get; set; } = decimal.MaxValue;

    public int Length { get; set; } = int.MaxValue;

    /// <summary>Where it leads. Null until its links have been fetched.</summary>
    public CostMove[]? Moves { get; set; }
}

/// <param name="Length">1 for an edge, and 0 for a test that the node passes.</param>
internal readonly record struct CostMove(CostLabel To, decimal Weight, int Length);

/// <summary>
/// The labels of one side. Nodes are fetched many at a time, so a cheaper way to a node may turn up after its links have;
/// the saving is then passed on to all that lies behind it, without asking the source again.
/// </summary>
internal sealed class CostLabels(RegionWalker walker)
{
    private const int BytesPerLabel = 140;

    private readonly Dictionary<Stance, Dictionary<int, CostLabel>> _labels = [];
    private readonly PriorityQueue<CostLabel, decimal> _improved = new();

    /// <summary>The labels whose links have not been fetched, and may be needed.</summary>
    public HashSet<CostLabel> Open { get; } = [];

    /// <summary>The labels that have been made since the caller last cleared this list.</summary>
    public List<CostLabel> Newest { get; } = [];

    public bool HasReached(int node) => _labels.Values.Any(byNode => byNode.ContainsKey(node));

    public CostLabel At(int node, Stance stance)
    {
        if (!_labels.TryGetValue(stance, out var byNode))
        {
            byNode = [];
            _labels[stance] = byNode;
        }

        if (!byNode.TryGetValue(node, out var label))
        {
            walker.Count(node);
            walker.Graph.Budget.Hold(BytesPerLabel);
            label = new CostLabel(node, stance);
            byNode[node] = label;
            Newest.Add(label);
        }

        return label;
    }

    /// <summary>Notes a way to the label, if it is cheaper or shorter than those known.</summary>
    public void Offer(CostLabel label, decimal cost, int length)
    {
        if (cost >= label.Cost && length >= label.Length)
        {
            return;
        }

        label.Cost = Math.Min(cost, label.Cost);
        label.Length = Math.Min(length, label.Length);
        if (label.Moves is null)
        {
            Open.Add(label);
        }
        else
        {
            _improved.Enqueue(label, label.Cost);
        }
    }

    public void Close(CostLabel label, CostMove[] moves)
    {
        label.Moves = moves;
        Open.Remove(label);
        _improved.Enqueue(label, label.Cost);
    }

    /// <summary>Passes the costs of the labels that were closed or improved on to those behind them.</summary>
    public void Propagate(Budget budget)
    {
        while (_improved.TryDequeue(out var label, out var cost))
        {
            budget.Token.ThrowIfCancellationRequested();
            var isSuperseded = cost > label.Cost;
            foreach (var move in isSuperseded ? [] : label.Moves!)
            {
                Offer(move.To, label.Cost + move.Weight, label.Length + move.Length);
            }
        }
    }
}
