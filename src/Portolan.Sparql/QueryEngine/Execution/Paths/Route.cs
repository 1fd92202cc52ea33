using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution.Paths;

/// <summary>A property path as it is followed from one of its ends, with every inverse resolved into a direction.</summary>
internal abstract record Route
{
    /// <summary>The steps that can come first.</summary>
    public abstract IEnumerable<Step> FirstSteps { get; }

    public abstract IEnumerable<Step> AllSteps { get; }

    /// <summary>Whether it matches a path of no edges.</summary>
    public abstract bool MayBeEmpty { get; }

    public static Route Of(PropertyPath path, Direction direction, TermTable terms) =>
        path switch
        {
            LinkPath link => new Hop([new Move(Step.Named(direction, link.Iri))]),
            InversePath inverse => Of(inverse.Inner, Opposite(direction), terms),
            NegatedSet set => OfNegatedSet(set, direction, terms),
            SequencePath sequence => new Chain([
                .. (direction == Direction.Out ? sequence.Steps : sequence.Steps.Reverse()).Select(step =>
                    Of(step, direction, terms)
                ),
            ]),
            AlternativePath alternative => OfChoices([
                .. alternative.Choices.Select(choice => Of(choice, direction, terms)),
            ]),
            RepeatedPath repeated => OfRepeated(Of(repeated.Inner, direction, terms), repeated.Repetition),
            _ => throw new ArgumentOutOfRangeException(nameof(path)),
        };

    /// <summary>Legs that cover every way along it, and perhaps more.</summary>
    public abstract IEnumerable<Leg> Legs();

    private static Direction Opposite(Direction direction) =>
        direction == Direction.Out ? Direction.In : Direction.Out;

    private static Hop OfNegatedSet(NegatedSet set, Direction direction, TermTable terms)
    {
        List<Move> moves = [];
        if (set.Forward.Count > 0 || set.Backward.Count == 0)
        {
            moves.Add(AllBut(set.Forward, direction));
        }

        if (set.Backward.Count > 0)
        {
            moves.Add(AllBut(set.Backward, Opposite(direction)));
        }

        return new Hop(moves);

        Move AllBut(IEnumerable<string> predicates, Direction heading) =>
            new(Step.Any(heading, Reach.All), predicates.Select(iri => terms.InternIri(iri)).ToHashSet());
    }

    /// <summary>The plain predicates among the choices make one step in each direction, and so one query.</summary>
    private static Route OfChoices(List<Route> choices)
    {
        List<Move> moves = [];
        foreach (var move in choices.OfType<Hop>().SelectMany(hop => hop.Moves))
        {
            var partner = moves.FindIndex(earlier => CanMerge(earlier.Step, move.Step));
            if (partner < 0)
            {
                moves.Add(move);
            }
            else
            {
                moves[partner] = new Move(
                    Step.Named(
                        move.Step.Direction,
                        moves[partner].Step.Predicates.Concat(move.Step.Predicates)
                    )
                );
            }
        }

        List<Route> merged = [.. choices.Where(choice => choice is not Hop)];
        if (moves.Count > 0)
        {
            merged.Insert(0, new Hop(moves));
        }

        return merged is [var only] ? only : new Fork(merged);

        // A predicate that is listed twice gives each of its edges twice.
        static bool CanMerge(Step one, Step other) =>
            !one.IsWildcard
            && !other.IsWildcard
            && one.Direction == other.Direction
            && !one.Predicates.Intersect(other.Predicates).Any();
    }

    private static Closure OfRepeated(Route inner, Repetition repetition)
    {
        var includesStart = repetition != Repetition.OneOrMore;
        var repeats = repetition != Repetition.ZeroOrOne;
        return inner is Closure nested
            ? new Closure(nested.Inner, includesStart || nested.IncludesStart, repeats || nested.Repeats)
            : new Closure(inner, includesStart, repeats);
    }
}

/// <summary>The edges of a step, but for those with one of the <paramref name="Except"/> predicates.</summary>
internal sealed record Move(Step Step, IReadOnlySet<int>? Except = null);

/// <summary>One edge, by any of the moves.</summary>
internal sealed record Hop(IReadOnlyList<Move> Moves) : Route
{
    public override IEnumerable<Step> FirstSteps => Moves.Select(move => move.Step);

    public override IEnumerable<Step> AllSteps => FirstSteps;

    public override bool MayBeEmpty => false;

    public override IEnumerable<Leg> Legs() => [Leg.Once(FirstSteps)];
}

/// <summary>Routes one after the other.</summary>
internal sealed record Chain(IReadOnlyList<Route> Parts) : Route
{
    public override IEnumerable<Step> FirstSteps =>
        Parts.Take(Parts.TakeWhile(part => part.MayBeEmpty).Count() + 1).SelectMany(part => part.FirstSteps);

    public override IEnumerable<Step> AllSteps => Parts.SelectMany(part => part.AllSteps);

    public override bool MayBeEmpty => Parts.All(part => part.MayBeEmpty);

    public override IEnumerable<Leg> Legs() => Parts.SelectMany(part => part.Legs());
}

/// <summary>Any one of several routes.</summary>
internal sealed record Fork(IReadOnlyList<Route> Choices) : Route
{
    public override IEnumerable<Step> FirstSteps => Choices.SelectMany(choice => choice.FirstSteps);

    public override IEnumerable<Step> AllSteps => Choices.SelectMany(choice => choice.AllSteps);

    public override bool MayBeEmpty => Choices.Any(choice => choice.MayBeEmpty);

    public override IEnumerable<Leg> Legs() => Leg.AnyOf(Choices.Select(choice => choice.Legs()));
}

/// <summary><c>*</c>, <c>+</c> or <c>?</c>. It reaches each node once, however many ways lead there.</summary>
internal sealed record Closure(Route Inner, bool IncludesStart, bool Repeats) : Route
{
    public override IEnumerable<Step> FirstSteps => Inner.FirstSteps;

    public override IEnumerable<Step> AllSteps => Inner.AllSteps;

    public override bool MayBeEmpty => IncludesStart || Inner.MayBeEmpty;

    public override IEnumerable<Leg> Legs() =>
        Repeats ? [Leg.Endless(AllSteps)] : Inner.Legs().Select(leg => leg.Optional());
}
