using System.Diagnostics;
using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>An expression as a nondeterministic automaton, with a number of states linear in its written-out size.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PathAutomaton
{
    public const int Start = 0;
    public const int Accept = 1;

    private readonly GraphView _graph;
    private readonly List<List<Transition>> _outgoing =
    [
        [],
        [],
    ];

    // The copies of a repeat share their moves.
    private readonly Dictionary<(IReadOnlyList<string>, Direction), EdgeMove> _negations = [];

    /// <param name="graph">Decides what a wildcard follows.</param>
    public PathAutomaton(PathExpression path, GraphView graph)
    {
        _graph = graph;
        Connect(Start, path, Accept, inverse: false);
    }

    public int StateCount => _outgoing.Count;

    public IEnumerable<Transition> Transitions => _outgoing.SelectMany(transitions => transitions);

    public IReadOnlyList<Transition> From(int state) => _outgoing[state];

    private static Direction Heading(bool inverse) => inverse ? Direction.In : Direction.Out;

    /// <summary>Adds the states between two. It adds no way into the first or out of the second, so they can be shared.</summary>
    private void Connect(int from, PathExpression path, int to, bool inverse)
    {
        switch (path)
        {
            case PredicatePath predicate:
                Add(from, new EdgeMove(Step.Named(Heading(inverse), predicate.Iri)), to);
                break;
            case WildcardPath:
                Add(from, new EdgeMove(_graph.Wildcard(Heading(inverse))), to);
                break;
            case PatternPath step:
                Add(from, new PatternMove(step.Pattern, Heading(inverse)), to);
                break;
            case NegatedPath negated:
                ConnectAllBut(from, negated.Forward, to, Heading(inverse));
                ConnectAllBut(from, negated.Backward, to, Heading(!inverse));
                break;
            case InversePath inverted:
                Connect(from, inverted.Inner, to, !inverse);
                break;
            case SequencePath sequence:
                ConnectInTurn(from, inverse ? [.. sequence.Parts.Reverse()] : sequence.Parts, to, inverse);
                break;
            case AlternativePath alternative:
                ConnectEither(from, alternative.Choices, to, inverse);
                break;
            case RepeatedPath repeat:
                ConnectRepeatedly(from, repeat, to, inverse);
                break;
            case TestedPath tested:
                ConnectTested(from, tested, to, inverse);
                break;
            default:
                throw new UnreachableException();
        }
    }

    /// <summary>The test is on the node where the inner path ends, which an inverse walk starts from.</summary>
    private void ConnectTested(int from, TestedPath tested, int to, bool inverse)
    {
        var middle = NewState();
        if (inverse)
        {
            Connect(middle, tested.Inner, to, inverse);
            Add(from, new TestMove(tested.Test), middle);
        }
        else
        {
            Connect(from, tested.Inner, middle, inverse);
            Add(middle, new TestMove(tested.Test), to);
        }
    }

    private void ConnectAllBut(int from, IReadOnlyList<string>? predicates, int to, Direction direction)
    {
        if (predicates is null)
        {
            return;
        }

        if (!_negations.TryGetValue((predicates, direction), out var move))
        {
            var except = predicates.Select(iri => _graph.Terms.InternIri(iri)).ToHashSet();
            move = new EdgeMove(Step.Any(direction, Reach.All, _graph.Excluded), except);
            _negations[(predicates, direction)] = move;
        }

        Add(from, move, to);
    }

    private void ConnectInTurn(int from, IReadOnlyList<PathExpression> parts, int to, bool inverse)
    {
        foreach (var (index, part) in parts.Index())
        {
            var next = index == parts.Count - 1 ? to : NewState();
            Connect(from, part, next, inverse);
            from = next;
        }
    }

    /// <summary>The plain predicates among the choices make one step in each direction, and so one query.</summary>
    private void ConnectEither(int from, IReadOnlyList<PathExpression> choices, int to, bool inverse)
    {
        var plain = new List<(string Iri, Direction Direction)>();
        foreach (var choice in choices)
        {
            switch (choice)
            {
                case PredicatePath predicate:
                    plain.Add((predicate.Iri, Heading(inverse)));
                    break;
                case InversePath { Inner: PredicatePath predicate }:
                    plain.Add((predicate.Iri, Heading(!inverse)));
                    break;
                default:
                    Connect(from, choice, to, inverse);
                    break;
            }
        }

        foreach (var group in plain.GroupBy(step => step.Direction, step => step.Iri))
        {
            Add(from, new EdgeMove(Step.Named(group.Key, group)), to);
        }
    }

    private void ConnectRepeatedly(int from, RepeatedPath repeat, int to, bool inverse)
    {
        var copies = repeat.Max ?? Math.Max(repeat.Min, 1);
        for (var done = 0; done < copies; done++)
        {
            if (done >= repeat.Min)
            {
                Add(from, null, to);
            }

            var next = NewState();
            if (repeat.Max is null && done == copies - 1)
            {
                var loop = NewState();
                Add(from, null, loop);
                Add(next, null, loop);
                from = loop;
            }

            Connect(from, repeat.Inner, next, inverse);
            from = next;
        }

        Add(from, null, to);
    }

    private int NewState()
    {
        _outgoing.Add([]);
        return _outgoing.Count - 1;
    }

    private void Add(int from, Move? move, int to) => _outgoing[from].Add(new Transition(from, move, to));
}
