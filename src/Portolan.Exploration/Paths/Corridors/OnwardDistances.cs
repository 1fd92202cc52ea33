using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>
/// Distances by walks that never go straight back to the node before. Each place keeps its shortest walk, and its
/// shortest that arrives from another node; one of the two suits any next step.
/// </summary>
internal sealed class OnwardDistances
{
    private const int Unreached = int.MaxValue;
    private const int Nowhere = -1;

    private readonly Label[] _labels;
    private readonly Queue<Arrival> _open = new();

    /// <param name="nodes">The node of each place.</param>
    public OnwardDistances(Adjacency steps, int[] nodes, IEnumerable<int> origins)
    {
        _labels = new Label[nodes.Length];
        Array.Fill(_labels, new Label(Unreached, Nowhere, Unreached));
        foreach (var origin in origins)
        {
            Offer(new Arrival(origin, Nowhere, 0));
        }

        while (_open.TryDequeue(out var walk))
        {
            foreach (var next in steps[walk.Place])
            {
                if (nodes[next] != walk.From)
                {
                    Offer(new Arrival(next, nodes[walk.Place], walk.Distance + 1));
                }
            }
        }
    }

    public int this[int place] => _labels[place].Shortest;

    /// <summary>The length of the shortest walk to the place that does not arrive from that node.</summary>
    public int Avoiding(int place, int node) =>
        _labels[place].From == node ? _labels[place].FromElsewhere : _labels[place].Shortest;

    private void Offer(Arrival walk)
    {
        var label = _labels[walk.Place];
        if (label.Shortest == Unreached)
        {
            _labels[walk.Place] = new Label(walk.Distance, walk.From, Unreached);
            _open.Enqueue(walk);
        }
        else if (label.FromElsewhere == Unreached && label.From != walk.From)
        {
            _labels[walk.Place] = label with { FromElsewhere = walk.Distance };
            _open.Enqueue(walk);
        }
    }

    /// <param name="From">The node that the shortest walk arrives from.</param>
    private readonly record struct Label(int Shortest, int From, int FromElsewhere);

    private readonly record struct Arrival(int Place, int From, int Distance);
}
