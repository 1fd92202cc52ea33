using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>Writes sequences of steps as one expression, with what they share at either end said once.</summary>
/// <param name="steps">What each number in a sequence stands for.</param>
internal sealed class PathFactoring(IReadOnlyList<PathExpression> steps)
{
    // A longer run of one predicate is written p+, which keeps the expression within the limits of a request.
    private const int LongestCountedRun = 50;

    public static PathExpression StepOf(string predicate, Direction direction) =>
        direction == Direction.Out
            ? new PredicatePath(predicate)
            : new InversePath(new PredicatePath(predicate));

    /// <param name="routes">Distinct, and at least one.</param>
    public PathExpression Of(int[][] routes)
    {
        var first = routes[0];
        var start = routes.Min(route => route.AsSpan().CommonPrefixLength(first));
        var end = routes.Min(route =>
            route[start..]
                .Reverse()
                .Zip(first[start..].Reverse())
                .TakeWhile(pair => pair.First == pair.Second)
                .Count()
        );
        var middles = routes.Select(route => route[start..^end]).ToLookup(middle => middle.Length > 0);
        PathExpression[] choices =
        [
            .. middles[true]
                .GroupBy(middle => middle[0])
                .OrderBy(group => group.Key)
                .Select(group => Of([.. group])),
        ];
        var choice = choices is [var only] ? only : new AlternativePath(choices);
        PathExpression[] middle =
            choices.Length == 0 ? [] : [middles.Contains(false) ? new RepeatedPath(choice, 0, 1) : choice];
        PathExpression[] parts = [.. Runs(first[..start]), .. middle, .. Runs(first[^end..])];
        return parts is [var whole] ? whole : new SequencePath(parts);
    }

    private IEnumerable<PathExpression> Runs(int[] route)
    {
        for (int start = 0, length; start < route.Length; start += length)
        {
            length = route.AsSpan(start).IndexOfAnyExcept(route[start]) is >= 0 and var other
                ? other
                : route.Length - start;
            var step = steps[route[start]];
            yield return length switch
            {
                1 => step,
                <= LongestCountedRun => new RepeatedPath(step, length, length),
                _ => new RepeatedPath(step, 1, null),
            };
        }
    }
}
