using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>Where a walk stands in a <see cref="PathRule"/>: the automaton's state, and the turns taken to come there.</summary>
/// <param name="Heading">The direction of the last edge. Null before the first, and whenever turns are not counted.</param>
internal readonly record struct Stance(int State, Direction? Heading = null, int Turns = 0);

/// <summary><c>via</c>, <c>direction</c> and <c>turns</c> together, as one nondeterministic automaton.</summary>
internal sealed class PathRule
{
    private static readonly PathExpression AnyWalk = new RepeatedPath(
        new AlternativePath([new WildcardPath(), new InversePath(new WildcardPath())]),
        0,
        null
    );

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

    private IEnumerable<Transition> Transitions => _transitions.SelectMany(group => group);

    private IEnumerable<Move?> Moves => Transitions.Select(transition => transition.Move);

    /// <param name="via">Null for any walk of wildcard steps.</param>
    /// <param name="only">Null for both directions.</param>
    /// <param name="turns">Null for any number.</param>
    public static PathRule Of(
        GraphView graph,
        PathExpression? via = null,
        Direction? only = null,
        int? turns = null
    ) =>
        new(
            new PathAutomaton(via ?? AnyWalk, graph).Transitions.Where(transition =>
                only is null || transition.Move is not EdgeMove edge || edge.Step.Direction == only
            ),
            PathAutomaton.Start,
            PathAutomaton.Accept,
            turns
        );

    public bool Accepts(Stance stance) => stance.State == _accept;

    /// <summary>The moves that follow an edge, each with the stance after it.</summary>
    public IEnumerable<(EdgeMove Move, Stance Next)> Steps(Stance stance)
    {
        foreach (var (_, move, to) in _transitions[stance.State])
        {
            if (move is not EdgeMove edge)
            {
                continue;
            }

            var isTurn = stance.Heading is { } last && last != edge.Step.Direction;
            var turns = isTurn ? stance.Turns + 1 : stance.Turns;
            if (_turns is null)
            {
                yield return (edge, new Stance(to));
            }
            else if (turns <= _turns)
            {
                yield return (edge, new Stance(to, edge.Step.Direction, turns));
            }
        }
    }

    /// <summary>The moves that stay on the node, each with the test that it must pass, if any.</summary>
    public IEnumerable<(NodeTest? Test, Stance Next)> Stays(Stance stance) =>
        _transitions[stance.State]
            .Where(transition => transition.Move is not EdgeMove)
            .Select(transition =>
                ((transition.Move as TestMove)?.Test, stance with { State = transition.To })
            );

    /// <summary><see cref="Steps"/> and <see cref="Stays"/> together. A free move is null.</summary>
    public IEnumerable<(Move? Move, Stance Next)> MovesFrom(Stance stance) =>
        [
            .. Steps(stance).Select(step => ((Move?)step.Move, step.Next)),
            .. Stays(stance)
                .Select(stay => (stay.Test is null ? null : (Move)new TestMove(stay.Test), stay.Next)),
        ];

    /// <summary>
    /// A rule that accepts, read from their end, at least the walks that this one accepts from <paramref name="start"/>.
    /// </summary>
    public PathRule Reversed(Term start)
    {
        // A step against the edges may leave from a literal. Its opposite need fetch literals only if a walk can stand on one.
        var literals =
            start.IsLiteral
            || Moves.Any(move => move is EdgeMove { Step: { Direction: Direction.Out, Reach: Reach.All } });
        return new PathRule(
            Transitions.Select(old => new Transition(
                old.To,
                old.Move is EdgeMove edge ? edge with { Step = Opposite(edge.Step) } : old.Move,
                old.From
            )),
            _accept,
            Start.State,
            _turns
        );

        Step Opposite(Step step)
        {
            var direction = step.Direction == Direction.Out ? Direction.In : Direction.Out;
            var reach = literals ? Reach.All : Reach.Resources;
            return step.IsWildcard
                ? Step.Any(direction, reach, step.Skipped)
                : Step.Named(direction, step.Predicates);
        }
    }
}
