using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Values;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution.Functions;

/// <summary>The aggregates (SPARQL 1.1, 18.5.1). Null is an error.</summary>
internal static class SetFunctions
{
    /// <param name="values">The argument's value for each solution of the group. Null where it had none.</param>
    public static Term? Apply(Aggregate aggregate, IEnumerable<Term?> values, Budget budget)
    {
        var all = (aggregate.Distinct ? values.Distinct() : values).ToList();
        List<Term> bound = [.. all.OfType<Term>()];
        return aggregate.Function switch
        {
            SetFunction.Count => Term.Of(bound.Count),
            SetFunction.Sample => bound.Count > 0 ? bound[0] : null,
            _ when bound.Count < all.Count => null,
            SetFunction.Sum => Sum(bound)?.ToTerm(),
            SetFunction.Avg => Average(bound)?.ToTerm(),
            SetFunction.Min => Extreme(bound, sign: -1),
            SetFunction.Max => Extreme(bound, sign: 1),
            _ => Concatenate(bound, aggregate.Separator, budget),
        };
    }

    private static Number? Sum(List<Term> values)
    {
        Number? sum = Number.Of(0);
        foreach (var value in values)
        {
            if (sum is not { } soFar || Number.Of(value) is not { } number)
            {
                return null;
            }

            sum = Number.Apply(ArithmeticOperator.Add, soFar, number);
        }

        return sum;
    }

    private static Number? Average(List<Term> values)
    {
        if (values.Count == 0)
        {
            return Number.Of(0);
        }

        return Sum(values) is { } sum
            ? Number.Apply(ArithmeticOperator.Divide, sum, Number.Of(values.Count))
            : null;
    }

    private static Term? Extreme(List<Term> values, int sign)
    {
        Term? best = null;
        var bestKey = SortKey.Of(null);
        foreach (var value in values)
        {
            var key = SortKey.Of(value);
            if (best is null || sign * SortKey.Compare(key, bestKey) > 0)
            {
                best = value;
                bestKey = key;
            }
        }

        return best;
    }

    private static Term? Concatenate(List<Term> values, string separator, Budget budget)
    {
        if (values.Exists(value => value.IsBlank))
        {
            return null;
        }

        StringFunctions.RequireRoom(values.Sum(value => (long)value.Value.Length + separator.Length), budget);
        return Term.Literal(string.Join(separator, values.Select(value => value.Value)));
    }
}
