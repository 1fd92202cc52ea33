using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>A breadth-first search of the product of the graph and an automaton, which remembers where it has been.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Walk
{
    private readonly RegionWalker _walker;
    private readonly PathAutomaton _automaton;
    private readonly NodeSet[] _visited;
    private readonly Stack<int> _entering = new();

    // Where each move leads from each node that it was tried on. A test that passes is a link from the node to itself.
    private readonly Dictionary<Move, Dictionary<int, Link[]>> _outcomes;
    private Dictionary<int, List<int>> _frontier = [];

    internal Walk(RegionWalker walker, PathAutomaton automaton)
    {
        _walker = walker;
        _automaton = automaton;
        _visited = [.. Enumerable.Range(0, automaton.StateCount).Select(_ => new NodeSet(Budget))];
        _outcomes = automaton
            .Transitions.Select(transition => transition.Move)
            .OfType<Move>()
            .Distinct()
            .ToDictionary(move => move, _ => new Dictionary<int, Link[]>());
    }

    /// <summary>The nodes where the expression ends, from any seed.</summary>
    public IEnumerable<int> Results => _visited[PathAutomaton.Accept];

    private Budget Budget => _walker.Graph.Budget;

    /// <summary>The results of one seed alone, each with the fewest edges that lead to it. It asks the source nothing.</summary>
    public Dictionary<int, int> ResultsFrom(int seed)
    {
        var results = new Dictionary<int, int>();
        var seen = new HashSet<(int State, int Node)>();
        var level = new Stack<(int State, int Node)>([(PathAutomaton.Start, seed)]);
        for (var distance = 0; level.Count > 0; distance++)
        {
            Budget.Token.ThrowIfCancellationRequested();
            var further = new Stack<(int State, int Node)>();
            while (level.TryPop(out var place))
            {
                if (!seen.Add(place))
                {
                    continue;
                }

                if (place.State == PathAutomaton.Accept)
                {
                    results[place.Node] = distance;
                }

                PushArrivals(place.State, place.Node, level, further);
            }

            level = further;
        }

        return results;
    }

    /// <summary>The seeds that have a result.</summary>
    public IEnumerable<int> SuccessfulSeeds() => FindLive(Results)[PathAutomaton.Start];

    /// <summary>The seeds that have this node as a result.</summary>
    public IEnumerable<int> SeedsReaching(int node) =>
        FindLive(Results.Where(result => result == node))[PathAutomaton.Start];

    internal async Task RunAsync(IEnumerable<int> seeds)
    {
        foreach (var seed in seeds)
        {
            Arrive(PathAutomaton.Start, seed);
        }

        while (_frontier.Count > 0)
        {
            Budget.Token.ThrowIfCancellationRequested();
            var frontier = _frontier;
            _frontier = [];
            await _walker.Graph.LookAheadAsync(
                frontier.Values.SelectMany(nodes => nodes),
                StepsAhead.From(frontier.Keys, state =>
                    _automaton.From(state).Select(transition => (transition.Move, transition.To))
                )
            );
            var transitions = frontier
                .Keys.SelectMany(_automaton.From)
                .Where(transition => transition.Move is not null)
                .ToList();
            await Task.WhenAll(
                transitions
                    .GroupBy(transition => transition.Move!, transition => frontier[transition.From])
                    .Select(group => TryAsync(group.Key, group.SelectMany(nodes => nodes)))
            );

            foreach (var transition in transitions)
            {
                var outcomes = _outcomes[transition.Move!];
                foreach (var link in frontier[transition.From].SelectMany(node => outcomes[node]))
                {
                    Arrive(transition.To, link.Node);
                }
            }
        }
    }

    /// <summary>Every edge that was followed, dead ends too.</summary>
    internal IEnumerable<Traversal> Traversals() => TraversalsWithin(_visited);

    /// <summary>The edges on a way from a seed to a result.</summary>
    internal IEnumerable<Traversal> SuccessfulTraversals() => TraversalsWithin(FindLive(Results));

    /// <summary>Adds where each transition leads: to the next level if it follows an edge, and otherwise to this one.</summary>
    private void PushArrivals(
        int state,
        int node,
        Stack<(int State, int Node)> level,
        Stack<(int State, int Node)> nextLevel
    )
    {
        foreach (var transition in _automaton.From(state))
        {
            var arrivals = transition.Move is IStepMove ? nextLevel : level;
            foreach (var link in Outcome(transition.Move, node))
            {
                arrivals.Push((transition.To, link.Node));
            }
        }
    }

    private async Task TryAsync(Move move, IEnumerable<int> frontier)
    {
        var outcomes = _outcomes[move];
        int[] nodes = [.. frontier.Where(node => !outcomes.ContainsKey(node)).Distinct()];
        var found = move is TestMove test
            ? await TestAsync(test.Test, nodes)
            : await _walker.Steps.FollowAsync(nodes, (IStepMove)move);
        foreach (var (node, links) in nodes.Zip(found))
        {
            outcomes[node] = links;
        }
    }

    private async Task<Link[][]> TestAsync(NodeTest test, int[] nodes)
    {
        var verdicts = await _walker.TestAsync(test, nodes);
        return [.. nodes.Zip(verdicts, (node, passes) => passes ? Stay(node) : [])];
    }

    private static Link[] Stay(int node) => [new Link(IGraphSource.Unbound, node)];

    private Link[] Outcome(Move? move, int node) =>
        move is null ? Stay(node) : _outcomes[move].GetValueOrDefault(node, []);

    /// <summary>
    /// Enters the state, and each that is free from it, so that a walk stopped at any point has its results so far.
    /// </summary>
    private void Arrive(int state, int node)
    {
        if (_visited[state].Contains(node))
        {
            return;
        }

        _walker.Count(node);
        _entering.Push(state);
        while (_entering.TryPop(out var entered))
        {
            if (_visited[entered].Add(node))
            {
                Enter(entered, node);
            }
        }
    }

    private void Enter(int state, int node)
    {
        var transitions = _automaton.From(state);
        var hasMoves = false;
        for (var i = 0; i < transitions.Count; i++)
        {
            if (transitions[i].Move is null)
            {
                _entering.Push(transitions[i].To);
            }
            else
            {
                hasMoves = true;
            }
        }

        if (!hasMoves)
        {
            return;
        }

        if (!_frontier.TryGetValue(state, out var waiting))
        {
            waiting = [];
            _frontier[state] = waiting;
        }

        waiting.Add(node);
    }

    /// <summary>For each state, the nodes from which a walk in that state goes on to a result.</summary>
    private NodeSet[] FindLive(IEnumerable<int> results)
    {
        var incoming = _automaton.Transitions.ToLookup(transition => transition.To);
        var origins = _outcomes.ToDictionary(move => move.Key, move => OriginsOf(move.Value));
        var live = Array.ConvertAll(_visited, _ => new NodeSet(Budget));
        var pending = new Stack<(int State, int Node)>(
            results.Where(live[PathAutomaton.Accept].Add).Select(node => (PathAutomaton.Accept, node))
        );
        while (pending.TryPop(out var place))
        {
            Budget.Token.ThrowIfCancellationRequested();
            foreach (var (from, move, _) in incoming[place.State])
            {
                foreach (var origin in move is null ? [place.Node] : origins[move][place.Node])
                {
                    if (_visited[from].Contains(origin) && live[from].Add(origin))
                    {
                        pending.Push((from, origin));
                    }
                }
            }
        }

        return live;
    }

    /// <summary>The edges whose two ends are among the places, once for each move that follows them.</summary>
    private IEnumerable<Traversal> TraversalsWithin(NodeSet[] places) =>
        _automaton
            .Transitions.Where(transition => transition.Move is IStepMove)
            .GroupBy(transition => transition.Move!)
            .SelectMany(transitions => TraversalsOf(transitions.Key, [.. transitions], places));

    private IEnumerable<Traversal> TraversalsOf(Move move, Transition[] transitions, NodeSet[] places)
    {
        var direction = ((IStepMove)move).Direction;
        var targets = new List<NodeSet>();
        foreach (var (node, links) in _outcomes[move])
        {
            targets.Clear();
            foreach (var transition in transitions)
            {
                if (places[transition.From].Contains(node))
                {
                    targets.Add(places[transition.To]);
                }
            }

            foreach (var link in links)
            {
                if (AnyContains(targets, link.Node))
                {
                    yield return new Traversal(node, link, direction);
                }
            }
        }
    }

    private static bool AnyContains(List<NodeSet> sets, int node)
    {
        foreach (var set in sets)
        {
            if (set.Contains(node))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>By node, the nodes that a move leads there from.</summary>
    private static ILookup<int, int> OriginsOf(Dictionary<int, Link[]> outcomes) =>
        outcomes
            .SelectMany(outcome => outcome.Value, (outcome, link) => (From: outcome.Key, To: link.Node))
            .ToLookup(edge => edge.To, edge => edge.From);
}
