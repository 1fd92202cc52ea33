using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>Cuts the part for one start and a few ends out of a corridor, in time that depends on that part alone.</summary>
internal sealed class CorridorCutter(Corridor whole, GraphView graph)
{
    private const int Unreached = int.MaxValue;
    private const int BytesPerCorridor = 300;
    private const int BytesPerPlace = 32;

    private readonly Adjacency _previous = whole.Next.Reversed();
    private readonly int[] _distances = new int[whole.Places.Length];
    private int _start;

    public static long BytesOf(Corridor corridor) =>
        BytesPerCorridor
        + ((long)BytesPerPlace * corridor.Places.Length)
        + ((long)sizeof(int) * corridor.Next.EdgeCount);

    /// <summary>Chooses the start of the cuts that follow.</summary>
    /// <returns>The ends that a path from there may reach.</returns>
    public List<int> StartFrom(int start)
    {
        graph.Budget.Token.ThrowIfCancellationRequested();
        _start = start;
        Array.Fill(_distances, Unreached);
        _distances[start] = 0;
        var queue = new Queue<int>([start]);
        while (queue.TryDequeue(out var place))
        {
            foreach (var next in whole.Next[place])
            {
                if (_distances[next] == Unreached && !ReturnsToStart(whole.Places[next]))
                {
                    _distances[next] = _distances[place] + 1;
                    queue.Enqueue(next);
                }
            }
        }

        return [.. whole.Ends.Where(end => _distances[end] != Unreached)];
    }

    public int DistanceTo(int place) => _distances[place];

    /// <summary>The corridor of the paths of exactly this length, from the start to one of the ends.</summary>
    public Corridor Cut(int[] ends, int length)
    {
        graph.Budget.Token.ThrowIfCancellationRequested();
        var draft = new CorridorDraft(whole.HoldsCycles);
        var numbers = new Dictionary<int, int>();
        var queue = new Queue<(int Place, int Remaining)>();
        foreach (var end in ends.Where(end => _distances[end] <= length))
        {
            numbers[end] = draft.AddEnd(whole.Places[end].Node);
            queue.Enqueue((end, 0));
        }

        while (queue.TryDequeue(out var to))
        {
            foreach (var from in _previous[to.Place])
            {
                if (_distances[from] < length - to.Remaining)
                {
                    draft.AddStep(NumberOf(from, to.Remaining + 1), numbers[to.Place]);
                }
            }
        }

        draft.Starts.Add(numbers[_start]);
        return draft.Finish(length, length, graph.Terms);

        int NumberOf(int place, int remaining)
        {
            if (numbers.TryGetValue(place, out var number))
            {
                return number;
            }

            if (place != _start)
            {
                queue.Enqueue((place, remaining));
            }

            numbers[place] = draft.AddPlace(whole.Places[place].Node, whole.Places[place].State);
            return numbers[place];
        }
    }

    private bool ReturnsToStart(Place place) =>
        place.Node == whole.Places[_start].Node && !whole.ClosesCycle(place);
}
