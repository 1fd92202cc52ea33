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

    private readonly (int First, int From, int Second)[] _labels;

    /// <param name="nodes">The node of each place.</param>
    public OnwardDistances(Adjacency steps, int[] nodes, IEnumerable<int> origins)
    {
        _labels = new (int, int, int)[nodes.Length];
        Array.Fill(_labels, (Unreached, Nowhere, Unreached));
        var queue = new Queue<(int Place, int From, int Distance)>();
        foreach (var origin in origins)
        {
            Offer(origin, Nowhere, 0);
        }

        while (queue.TryDequeue(out var walk))
        {
            foreach (var next in steps[walk.Place])
            {
                if (nodes[next] != walk.From)
                {
                    Offer(next, nodes[walk.Place], walk.Distance + 1);
                }
            }
        }

        void Offer(int place, int from, int distance)
        {
            ref var label = ref _labels[place];
            if (label.First == Unreached)
            {
                label = (distance, from, Unreached);
                queue.Enqueue((place, from, distance));
            }
            else if (label.Second == Unreached && label.From != from)
            {
                label.Second = distance;
                queue.Enqueue((place, from, distance));
            }
        }
    }

    public int this[int place] => _labels[place].First;

    /// <summary>The length of the shortest walk to the place that does not arrive from that node.</summary>
    public int Avoiding(int place, int node) =>
        _labels[place].From == node ? _labels[place].Second : _labels[place].First;
}
