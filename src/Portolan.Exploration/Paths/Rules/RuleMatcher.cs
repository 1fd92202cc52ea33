using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>
/// A rule made deterministic as it is used. A sequence of nodes then has one run, however many parallel triples join
/// them, and so is one path.
/// </summary>
internal sealed class RuleMatcher(PathRule rule, GraphView graph)
{
    /// <summary>The state of a walk that the rule can no longer accept.</summary>
    public const int Dead = 0;

    private const int BytesPerStance = 64;
    private const int AnyNode = -1;

    private readonly List<Stance[]> _states =
    [
        [],
    ];
    private readonly Dictionary<string, int> _numbers = new() { [""] = Dead };
    private readonly Dictionary<(int State, Arc Kind, bool ToLiteral), int> _moved = [];
    private readonly Dictionary<(int Left, int Right), int> _united = [];
    private readonly Dictionary<(int State, int Node), int> _settled = [];
    private readonly Dictionary<NodeTest, HashSet<int>> _passing = [];

    /// <summary>Runs the rule's tests on nodes that walks will visit. A node must be tested before a walk comes to it.</summary>
    public async Task TestAsync(RegionWalker walker, IEnumerable<int> nodes)
    {
        foreach (var test in rule.Tests)
        {
            _passing.TryAdd(test, []);
            _passing[test].UnionWith(await walker.PassingAsync(test, [.. nodes]));
        }
    }

    public int Start(int node) => Settle(Number([rule.Start]), node);

    public bool Accepts(int state) => Array.Exists(_states[state], rule.Accepts);

    /// <summary>The state after a step that may use any of these arcs, which all lead to one node.</summary>
    public int Advance(int state, params ReadOnlySpan<Arc> step)
    {
        var next = Dead;
        foreach (var arc in step)
        {
            next = Unite(next, Move(state, arc));
        }

        return next == Dead ? Dead : Settle(next, step[0].Node);
    }

    /// <summary>The accepted ways from a node to its neighbour and back. To return along the same edge is no cycle.</summary>
    public List<(Arc There, Arc Back)> RoundTrips(int node, int neighbour, KnownEdges edges)
    {
        List<(Arc There, Arc Back)> trips = [];
        foreach (var there in edges.Between(node, neighbour))
        {
            var halfway = Advance(Start(node), there);
            foreach (var back in edges.Between(neighbour, node))
            {
                var isSameEdge = there.From(node) == back.From(neighbour);
                if (!isSameEdge && Accepts(Advance(halfway, back)))
                {
                    trips.Add((there, back));
                }
            }
        }

        return trips;
    }

    private int Move(int state, Arc arc)
    {
        var key = (state, arc with { Node = AnyNode }, graph.Terms[arc.Node].IsLiteral);
        if (!_moved.TryGetValue(key, out var next))
        {
            next = Number(StancesAfter(state, arc));
            _moved[key] = next;
        }

        return next;
    }

    private IEnumerable<Stance> StancesAfter(int state, Arc arc) =>
        _states[state]
            .SelectMany(rule.Steps)
            .Where(step => Follows(step.Move, arc))
            .Select(step => step.Next);

    private bool Follows(IStepMove move, Arc arc)
    {
        if (move.Direction != arc.Direction || Arc.PatternOf(move) != arc.Pattern)
        {
            return false;
        }

        return move is not EdgeMove edge || edge.Follows(arc.Link, graph.Terms);
    }

    private int Unite(int left, int right)
    {
        if (left == Dead || left == right)
        {
            return right;
        }

        if (!_united.TryGetValue((left, right), out var union))
        {
            union = Number([.. _states[left], .. _states[right]]);
            _united[(left, right)] = union;
        }

        return union;
    }

    /// <summary>Takes every move that stays on the node. Without tests, all nodes are alike.</summary>
    private int Settle(int state, int node)
    {
        var key = (state, _passing.Count == 0 ? AnyNode : node);
        if (!_settled.TryGetValue(key, out var settled))
        {
            settled = Number(StancesAt(state, node));
            _settled[key] = settled;
        }

        return settled;
    }

    private IEnumerable<Stance> StancesAt(int state, int node) =>
        rule.Closure(_states[state], test => _passing[test].Contains(node))
            .Where(stance => rule.Accepts(stance) || rule.Steps(stance).Any());

    /// <summary>Of two stances that differ only in their turns, the one with fewer can do all that the other can.</summary>
    private int Number(IEnumerable<Stance> stances)
    {
        Stance[] state =
        [
            .. stances
                .OrderBy(stance => (stance.State, stance.Heading, stance.Turns))
                .DistinctBy(stance => (stance.State, stance.Heading)),
        ];
        var key = string.Join(' ', state.Select(stance => $"{stance.State},{stance.Heading},{stance.Turns}"));
        if (_numbers.TryAdd(key, _states.Count))
        {
            graph.Budget.Hold((long)BytesPerStance * state.Length);
            _states.Add(state);
        }

        return _numbers[key];
    }
}
