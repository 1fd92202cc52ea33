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

    private readonly List<Stance[]> _states =
    [
        [],
    ];
    private readonly Dictionary<string, int> _numbers = new() { [""] = Dead };
    private readonly Dictionary<(int State, int Predicate, Direction, bool Literal), int> _moved = [];
    private readonly Dictionary<(int, int), int> _united = [];
    private readonly Dictionary<(int State, int Node), int> _settled = [];
    private readonly Dictionary<NodeTest, HashSet<int>> _passing = [];

    /// <summary>Runs the rule's tests on the nodes that walks will visit. Any other node fails them.</summary>
    public async Task TestAsync(RegionWalker walker, IEnumerable<int> nodes)
    {
        foreach (var test in rule.Tests)
        {
            int[] tested = [.. nodes];
            var verdicts = await walker.TestAsync(test, tested);
            _passing[test] = [.. tested.Where((_, i) => verdicts[i])];
        }
    }

    public int Start(int node) => Settle(Number([rule.Start]), node);

    public bool Accepts(int state) => Array.Exists(_states[state], rule.Accepts);

    /// <summary>The state after a step that may use any of these arcs, which all lead to one node.</summary>
    public int Advance(int state, ReadOnlySpan<Arc> step)
    {
        var next = Dead;
        foreach (var arc in step)
        {
            next = Unite(next, Move(state, arc));
        }

        return next == Dead ? Dead : Settle(next, step[0].Node);
    }

    /// <summary>For each step of an accepted path, those of its parallel triples with which the path is accepted.</summary>
    public Arc[][] Steps(int[] path, KnownEdges edges)
    {
        var steps = new Arc[path.Length - 1][];
        var state = Start(path[0]);
        for (var i = 0; i < steps.Length; i++)
        {
            var arcs = edges.Between(path[i], path[i + 1]).ToArray();
            var next = Advance(state, arcs);
            steps[i] = Array.FindAll(arcs, arc =>
            {
                var alone = Advance(state, [arc]);
                return alone == next || AcceptsRest(alone, i + 1);
            });
            state = next;
        }

        return steps;

        bool AcceptsRest(int state, int position)
        {
            for (; position < steps.Length; position++)
            {
                state = Advance(state, edges.Between(path[position], path[position + 1]));
            }

            return Accepts(state);
        }
    }

    private int Move(int state, Arc arc)
    {
        var key = (state, arc.Predicate, arc.Direction, graph.Terms[arc.Node].IsLiteral);
        if (!_moved.TryGetValue(key, out var next))
        {
            next = Number(Moved(state, arc));
            _moved[key] = next;
        }

        return next;
    }

    private IEnumerable<Stance> Moved(int state, Arc arc) =>
        _states[state]
            .SelectMany(rule.Steps)
            .Where(step =>
                step.Move.Step.Direction == arc.Direction && step.Move.Follows(arc.Link, graph.Terms)
            )
            .Select(step => step.Next);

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
        var key = (state, _passing.Count == 0 ? -1 : node);
        if (!_settled.TryGetValue(key, out var settled))
        {
            settled = Number(Closure(state, node));
            _settled[key] = settled;
        }

        return settled;
    }

    private IEnumerable<Stance> Closure(int state, int node)
    {
        var reached = _states[state].ToHashSet();
        var open = new Stack<Stance>(_states[state]);
        while (open.TryPop(out var stance))
        {
            foreach (var (test, next) in rule.Stays(stance))
            {
                if ((test is null || _passing[test].Contains(node)) && reached.Add(next))
                {
                    open.Push(next);
                }
            }
        }

        return reached.Where(stance => rule.Accepts(stance) || rule.Steps(stance).Any());
    }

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
