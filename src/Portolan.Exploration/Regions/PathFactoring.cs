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
        var prefix = routes.Min(route => route.AsSpan().CommonPrefixLength(first));
        var suffix = routes.Min(route => CommonSuffixLength(route.AsSpan(prefix), first.AsSpan(prefix)));
        List<PathExpression> parts = [.. Runs(first[..prefix])];
        if (ChoiceOf(Array.ConvertAll(routes, route => route[prefix..^suffix])) is { } middle)
        {
            parts.Add(middle);
        }

        parts.AddRange(Runs(first[^suffix..]));
        return parts is [var whole] ? whole : new SequencePath(parts);
    }

    private static int CommonSuffixLength(ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        var length = 0;
        while (length < Math.Min(left.Length, right.Length) && left[^(length + 1)] == right[^(length + 1)])
        {
            length++;
        }

        return length;
    }

    /// <summary>Any one of the routes, which is optional if one of them is empty. Null if all are.</summary>
    private PathExpression? ChoiceOf(int[][] routes)
    {
        var byFirstStep = routes
            .Where(route => route.Length > 0)
            .GroupBy(route => route[0])
            .OrderBy(group => group.Key);
        PathExpression[] choices = [.. byFirstStep.Select(group => Of([.. group]))];
        if (choices.Length == 0)
        {
            return null;
        }

        var choice = choices is [var only] ? only : new AlternativePath(choices);
        return Array.Exists(routes, route => route.Length == 0) ? new RepeatedPath(choice, 0, 1) : choice;
    }

    private IEnumerable<PathExpression> Runs(int[] route)
    {
        var start = 0;
        while (start < route.Length)
        {
            var other = route.AsSpan(start).IndexOfAnyExcept(route[start]);
            var length = other >= 0 ? other : route.Length - start;
            var step = steps[route[start]];
            yield return length switch
            {
                1 => step,
                <= LongestCountedRun => new RepeatedPath(step, length, length),
                _ => new RepeatedPath(step, 1, null),
            };
            start += length;
        }
    }
}
