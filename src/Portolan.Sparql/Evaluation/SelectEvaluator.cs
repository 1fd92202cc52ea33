using Portolan.Graphs;
using Portolan.Sparql.Syntax;

namespace Portolan.Sparql.Evaluation;

/// <summary>Applies to a WHERE clause what follows it, in the order of SPARQL 1.1, 18.2.4 and 18.2.5.</summary>
internal sealed class SelectEvaluator(GroupEvaluator groups)
{
    private readonly ExpressionEvaluator _expressions = new(groups);

    public async Task<Solutions> EvaluateAsync(SelectBody body)
    {
        var page = groups.Data.Page(body);
        var table = await (page ?? SolveAsync(body));
        body = page is null ? body : body with { Offset = 0 };
        var computed = (body.Projections ?? []).Where(projection => projection.Value is not null).ToList();

        // Where the order does not depend on them, values are computed only for the rows that are kept.
        if (
            !body.Distinct
            && !body
                .OrderBy.SelectMany(key => key.Source.Variables)
                .Intersect(computed.Select(each => each.Variable))
                .Any()
        )
        {
            return (await ExtendAsync(Slice(await OrderAsync(table, body), body), computed)).Project(
                body.Columns
            );
        }

        table = (await OrderAsync(await ExtendAsync(table, computed), body)).Project(body.Columns);
        return Slice(body.Distinct ? table.Distinct() : table, body);
    }

    private static Solutions Slice(Solutions table, SelectBody body) =>
        table.Where(index => index >= body.Offset && index - body.Offset < (body.Limit ?? long.MaxValue));

    private static void RequireGrouped(SelectBody body)
    {
        var known = body.GroupBy.Select(key => key.Variable).Concat(body.Values?.Variables ?? []).ToHashSet();
        foreach (var (_, variable, value) in body.Projections ?? [])
        {
            var used = value?.Expression.Parts().OfType<VariableValue>().Select(part => part.Name)
                ?? [variable!];
            if (used.FirstOrDefault(name => !known.Contains(name)) is { } loose)
            {
                throw PortolanException.BadRequest(
                    $"?{loose} is selected, but is neither in GROUP BY nor in an aggregate."
                );
            }

            known.Add(variable);
        }
    }

    private async Task<Solutions> SolveAsync(SelectBody body)
    {
        var values = body.Values is null ? Solutions.Unit : groups.Read(body.Values);
        if (!body.IsGrouped)
        {
            return await _expressions.FilterAsync(
                await (groups.Data.Reduce(body) ?? groups.JoinAsync(values, body.Where)),
                body.Having
            );
        }

        RequireGrouped(body);
        var grouped = await (groups.Data.Reduce(body) ?? new Grouping(groups).GroupAsync(body));
        return (await _expressions.FilterAsync(grouped, body.Having)).Join(values, groups.Data.Budget);
    }

    private async Task<Solutions> ExtendAsync(Solutions table, List<Projection> computed)
    {
        foreach (var projection in computed)
        {
            table = table.Has(projection.Variable!)
                ? throw PortolanException.BadRequest(
                    $"?{projection.Variable} is already bound, so AS cannot name it."
                )
                : table.With(
                    projection.Variable!,
                    await _expressions.EvaluateAsync(table, projection.Value!.Expression)
                );
        }

        return table;
    }

    private async Task<Solutions> OrderAsync(Solutions table, SelectBody body)
    {
        // The sort is stable, so the last key goes first.
        foreach (var (_, key, descending) in body.OrderBy.Reverse())
        {
            var ranks = TermOrder.Ranks(
                await _expressions.EvaluateAsync(table, key.Expression),
                groups.Data.Terms
            );
            table = new Solutions(
                table.Variables,
                [
                    .. table
                        .Rows.Index()
                        .OrderBy(row => descending ? -ranks[row.Index] : ranks[row.Index])
                        .Select(row => row.Item),
                ]
            );
        }

        return table;
    }
}
