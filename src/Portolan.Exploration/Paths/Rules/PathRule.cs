using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>Where a walk stands in a <see cref="PathRule"/>: the automaton's state, and the turns taken to come there.</summary>
/// <param name="Heading">The direction of the last edge. Null before the first, and whenever turns are not counted.</param>
internal readonly record struct Stance(int State, Direction? Heading = null, int Turns = 0);

/// <summary><c>via</c>, <c>direction</c> and <c>turns</c> together, as one nondeterministic automaton.</summary>
internal sealed class PathRule
{
    private readonly ILookup<int, Transition> _transitions;
    private readonly int? _turns;
    private readonly int _accept;

    private PathRule(IEnumerable<Transition> transitions, int start, int accept, int? turns)
    {
        _transitions = transitions.ToLookup(transition => transition.From);
        Start = new Stance(start);
        _accept = accept;
        _turns = turns;
    }

    public Stance Start { get; }

    public IEnumerable<NodeTest> Tests => Moves.OfType<TestMove>().Select(move => move.Test).Distinct();

    public IEnumerable<EdgePattern> Patterns =>
        Moves.OfType<PatternMove>().Select(move => move.Pattern).Distinct();

    /// <summary>Whether a source can take each step backwards without reading all of that step's edges.</summary>
    public bool IsReversible => Moves.OfType<PatternMove>().All(move => move.IsReversible);

    private IEnumerable<Transition> Transitions => _transitions.SelectMany(group => group);

    private IEnumerable<Move?> Moves => Transitions.Select(transition => transition.Move);

    /// <summary>Any walk along the step and against it.</summary>
    public static PathExpression AnyWalkOf(PathExpression step) =>
        new RepeatedPath(new AlternativePath([step, new InversePath(step)]), Min: 0, Max: null);

    /// <param name="via">Null for any walk of wildcard steps.</param>
    /// <param name="only">Null for both directions.</param>
    /// <param name="turns">Null for any number.</param>
    public static PathRule Of(
        GraphView graph,
        PathExpression? via = null,
        Direction? only = null,
        int? turns = null
    )
    {
        var automaton = new PathAutomaton(via ?? AnyWalkOf(new WildcardPath()), graph);
        var allowed = automaton.Transitions.Where(transition =>
            only is null || transition.Move is not IStepMove step || step.Direction == only
        );
        return new PathRule(allowed, PathAutomaton.Start, PathAutomaton.Accept, turns);
    }

    public bool Accepts(Stance stance) => stance.State == _accept;

    /// <summary>The moves that follow an edge, each with the stance after it.</summary>
    public IEnumerable<(IStepMove Move, Stance Next)> Steps(Stance stance)
    {
        foreach (var (_, move, to) in _transitions[stance.State])
        {
            if (move is not IStepMove step)
            {
                continue;
            }

            var isTurn = stance.Heading is { } last && last != step.Direction;
            var turns = isTurn ? stance.Turns + 1 : stance.Turns;
            if (_turns is null)
            {
                yield return (step, new Stance(to));
            }
            else if (turns <= _turns)
            {
                yield return (step, new Stance(to, step.Direction, turns));
            }
        }
    }

    /// <summary>The moves that stay on the node, each with the test that it must pass, if any.</summary>
    public IEnumerable<(NodeTest? Test, Stance Next)> Stays(Stance stance)
    {
        foreach (var (_, move, to) in _transitions[stance.State])
        {
            if (move is not IStepMove)
            {
                yield return ((move as TestMove)?.Test, stance with { State = to });
            }
        }
    }

    /// <summary>The stance, and those that it comes to without leaving a node that passes just these tests.</summary>
    public HashSet<Stance> Closure(IEnumerable<Stance> stances, Func<NodeTest, bool> passes)
    {
        var reached = stances.ToHashSet();
        var open = new Stack<Stance>(reached);
        while (open.TryPop(out var stance))
        {
            foreach (var (test, next) in Stays(stance))
            {
                var isOpen = test is null || passes(test);
                if (isOpen && reached.Add(next))
                {
                    open.Push(next);
                }
            }
        }

        return reached;
    }

    /// <summary><see cref="Steps"/> and <see cref="Stays"/> together. A free move is null.</summary>
    public IEnumerable<(Move? Move, Stance Next)> MovesFrom(Stance stance)
    {
        foreach (var (step, next) in Steps(stance))
        {
            yield return ((Move)step, next);
        }

        foreach (var (test, next) in Stays(stance))
        {
            yield return (test is null ? null : new TestMove(test), next);
        }
    }

    /// <summary>A rule that accepts, read from their end, at least the walks that this one accepts from the starts.</summary>
    public PathRule Reversed(IEnumerable<Term> starts)
    {
        // A step against the edges may leave from a literal. Its opposite need fetch literals only if a walk can stand on one.
        var standsOnLiterals = starts.Any(start => start.IsLiteral) || Moves.Any(ArrivesAtLiterals);
        var reach = standsOnLiterals ? Reach.All : Reach.Resources;
        var reversed = Transitions.Select(old => new Transition(old.To, Opposite(old.Move, reach), old.From));
        return new PathRule(reversed, _accept, Start.State, _turns);
    }

    private static bool ArrivesAtLiterals(Move? move) =>
        move is PatternMove or EdgeMove { Step: { Direction: Direction.Out, Reach: Reach.All } };

    private static Move? Opposite(Move? move, Reach reach) =>
        move switch
        {
            PatternMove pattern => pattern with { Direction = pattern.Direction.Opposite() },
            EdgeMove edge => edge with { Step = Opposite(edge.Step, reach) },
            _ => move,
        };

    private static Step Opposite(Step step, Reach reach) =>
        step.IsWildcard
            ? Step.Any(step.Direction.Opposite(), reach, step.Skipped)
            : Step.Named(step.Direction.Opposite(), step.Predicates);
}
