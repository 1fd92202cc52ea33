using Portolan.Graphs;
using Portolan.Sparql.Syntax;

namespace Portolan.Sparql.Evaluation;

/// <summary>GROUP BY and the aggregates (SPARQL 1.1, 18.5.1).</summary>
internal sealed class Grouping(GroupEvaluator groups)
{
    private readonly ExpressionEvaluator _expressions = new(groups);
    private readonly ValueFunctions _values = new();

    private TermTable Terms => groups.Data.Terms;

    /// <summary>A row for each group, with its named keys and a column for each aggregate.</summary>
    public async Task<Solutions> GroupAsync(SelectBody body)
    {
        var table = await groups.JoinAsync(Solutions.Unit, body.Where);
        var keyed = table.Project([]);
        foreach (var (source, variable, value) in body.GroupBy)
        {
            var column = await _expressions.EvaluateAsync(
                table,
                value?.Expression ?? new VariableValue(variable!)
            );
            keyed = keyed.With(variable ?? $"#{source.Start}", column);
            table = variable is null || table.Has(variable) ? table : table.With(variable, column);
        }

        var (keys, numbers) = keyed.Keys(keyed.Variables);
        keys = body.GroupBy.Count == 0 ? Solutions.Unit : keys;
        foreach (var aggregate in body.Aggregates)
        {
            var values = aggregate.Argument is { } argument
                ? await _expressions.EvaluateAsync(table, argument)
                : table.Keys(table.Variables).Numbers;
            var members = values.Index().ToLookup(value => numbers[value.Index], value => value.Item);
            keys = keys.With(
                aggregate.Column,
                [
                    .. Enumerable
                        .Range(0, keys.Count)
                        .Select(group =>
                            Fold(
                                aggregate,
                                [.. aggregate.Distinct ? members[group].Distinct() : members[group]]
                            )
                        ),
                ]
            );
        }

        return keys;
    }

    private int Fold(Aggregate aggregate, int[] values)
    {
        groups.Data.Budget.Token.ThrowIfCancellationRequested();
        var bound = Array.FindAll(values, value => value != Solutions.Unbound);
        var result = aggregate.Name switch
        {
            "COUNT" => Term.Of(bound.Length),
            "SAMPLE" => bound is [var first, ..] ? Terms[first] : null,
            _ when bound.Length < values.Length => null,
            "SUM" => Sum(values),
            "AVG" => values.Length == 0 ? Term.Of(0)
            : Sum(values) is { } sum ? _values.Apply("/", [sum, Term.Of(values.Length)])
            : null,
            "GROUP_CONCAT" => Term.Literal(
                string.Join(aggregate.Separator, values.Select(value => Terms[value].Value))
            ),
            _ when values.Length == 0 => null,
            _ => (Term?)
                Terms[
                    values
                        .Zip(TermOrder.Ranks(values, Terms))
                        .MinBy(pair => aggregate.Name == "MIN" ? pair.Second : -pair.Second)
                        .First
                ],
        };
        return result is { } term ? Terms.Intern(term) : Solutions.Unbound;
    }

    private Term? Sum(int[] values) =>
        values.Aggregate((Term?)Term.Of(0), (sum, value) =>
            sum is { } sofar ? _values.Apply("+", [sofar, Terms[value]]) : null
        );
}
