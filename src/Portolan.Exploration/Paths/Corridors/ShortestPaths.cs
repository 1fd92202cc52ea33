using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>Cuts the corridor of each pair's shortest paths out of corridors that many pairs share.</summary>
internal sealed class ShortestPaths(PathRequest request, GraphView graph)
{
    // Stands for the end of a pair whose paths may end at any node that passes a test.
    private const int NearestEnd = -1;

    private readonly HashSet<(int Start, int End)> _joined = [];

    /// <summary>One for each pair that has a path so far.</summary>
    public List<Corridor> Corridors { get; } = [];

    /// <summary>The pairs that have no corridor have no path of up to this many edges.</summary>
    public int Covered { get; private set; }

    public bool IsComplete => request.Starts.All(start => !OpenEndsOf(start).Any());

    /// <param name="shared">They hold every path of up to that length, between the pairs that have none yet.</param>
    public void Add(List<Corridor> shared, int length)
    {
        foreach (var corridor in shared)
        {
            var cutter = new CorridorCutter(corridor, graph);
            foreach (var start in corridor.Starts)
            {
                AddPairsOf(corridor, cutter, start);
            }
        }

        Covered = length;
    }

    /// <summary>The request for only the starts and ends that still lack a path, or null if those are all of them.</summary>
    public PathRequest? Narrow(PathRequest open)
    {
        var starts = open.Starts.Where(start => OpenEndsOf(start).Any()).ToHashSet();
        var narrower = open with { Starts = starts };
        if (open.Ends is ListedEnds listed)
        {
            narrower = narrower with
            {
                Ends = listed with { Nodes = starts.SelectMany(OpenEndsOf).ToHashSet() },
            };
        }

        var isSame = starts.Count == open.Starts.Count && narrower.KnownEnds?.Count == open.KnownEnds?.Count;
        return isSame ? null : narrower;
    }

    private IEnumerable<int> OpenEndsOf(int start)
    {
        var ends = request.Ends switch
        {
            ListedEnds listed => listed.Of(start),
            Cycles => [start],
            _ => [NearestEnd],
        };
        return ends.Where(end => !_joined.Contains((start, end)));
    }

    private void AddPairsOf(Corridor corridor, CorridorCutter cutter, int start)
    {
        var startNode = corridor.Places[start].Node;
        var openEnds = OpenEndsOf(startNode).ToHashSet();
        if (openEnds.Count == 0)
        {
            return;
        }

        var pairs = cutter
            .StartFrom(start)
            .GroupBy(place => request.Ends is TestedEnds ? NearestEnd : corridor.Places[place].Node)
            .Where(ends => request.Ends is FreeEnds || openEnds.Contains(ends.Key));
        foreach (var ends in pairs)
        {
            if (CutShortest(corridor, cutter, [.. ends]) is { } shortest)
            {
                _joined.Add((startNode, ends.Key));
                Corridors.Add(shortest);
            }
        }
    }

    /// <summary>The shortest walk is nearly always a path. It may not be, where the rule leads it through a node twice.</summary>
    private Corridor? CutShortest(Corridor corridor, CorridorCutter cutter, int[] ends)
    {
        var least = Math.Max(corridor.MinLength, Covered + 1);
        for (
            var length = Math.Max(least, ends.Min(cutter.DistanceTo));
            length <= corridor.MaxLength;
            length++
        )
        {
            var cut = cutter.Cut(ends, length);
            if (PathCounter.HasAtLeast([cut], 1, graph.Budget))
            {
                graph.Budget.Hold(CorridorCutter.BytesOf(cut));
                return cut;
            }
        }

        return null;
    }
}
