using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>The shape of an expression's walks, by which an engine's own closure can fetch them at once.</summary>
internal static class ExpressionLegs
{
    /// <summary>Null unless it has a closure, and only named predicates. A test on the way could cut most of a closure off.</summary>
    public static Itinerary? ItineraryOf(PathExpression path)
    {
        while (path is TestedPath tested)
        {
            path = tested.Inner;
        }

        var legs = LegsOf(path, Direction.Out);
        return legs?.Exists(leg => leg.Most is null) == true ? new Itinerary(legs) : null;
    }

    private static List<Leg>? LegsOf(PathExpression path, Direction direction) =>
        path switch
        {
            PredicatePath predicate => [Leg.Once([Step.Named(direction, predicate.Iri)])],
            InversePath inverse => LegsOf(
                inverse.Inner,
                direction == Direction.Out ? Direction.In : Direction.Out
            ),
            SequencePath sequence => LegsOfEach(
                direction == Direction.Out ? sequence.Parts : sequence.Parts.Reverse(),
                direction
            )
                ?.SelectMany(legs => legs)
                .ToList(),
            AlternativePath alternative => LegsOfEach(alternative.Choices, direction) is { } walks
                ? [.. Leg.AnyOf(walks).Select(AsOneStep)]
                : null,
            RepeatedPath repeat => LegsOf(repeat.Inner, direction) is { } inner
                ? [Repeated(inner, repeat.Max)]
                : null,
            _ => null,
        };

    private static List<List<Leg>>? LegsOfEach(IEnumerable<PathExpression> paths, Direction direction)
    {
        var walks = paths.Select(path => LegsOf(path, direction)).ToList();
        return walks.Contains(null) ? null : [.. walks.OfType<List<Leg>>()];
    }

    /// <summary>An automaton makes one step of the predicates of an alternative, in each direction.</summary>
    private static Leg AsOneStep(Leg leg)
    {
        var byDirection = leg.Steps.GroupBy(step => step.Direction, step => step.Predicates);
        return leg with
        {
            Steps =
            [
                .. byDirection.Select(group =>
                    Step.Named(group.Key, group.SelectMany(predicates => predicates))
                ),
            ],
        };
    }

    private static Leg Repeated(List<Leg> inner, int? times)
    {
        var edges = inner.Exists(leg => leg.Most is null) ? null : inner.Sum(leg => leg.Most);
        return Leg.Endless(inner.SelectMany(leg => leg.Steps)) with { Most = edges * times };
    }
}
