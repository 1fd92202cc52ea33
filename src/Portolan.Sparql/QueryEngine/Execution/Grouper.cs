using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Execution.Functions;
using Portolan.Sparql.QueryEngine.Execution.Rows;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution;

/// <summary>GROUP BY and the aggregates (SPARQL 1.1, 18.5.1).</summary>
internal sealed class Grouper(Executor executor, Grouping grouping)
{
    /// <summary>A row for each group, with its keys and the value of each aggregate.</summary>
    public async Task<List<int[]>> RunAsync(List<int[]> input, Scope scope)
    {
        var rows = await executor.CollectAsync(grouping.Input, input, scope);
        var keySlots = executor.Slots.Of(grouping.Keys);
        List<int[]> groups =
        [
            .. Enumerable
                .Range(0, rows.Count)
                .GroupBy(index => rows[index], new SlotComparer(keySlots))
                .Select(group => group.ToArray()),
        ];
        var results = groups.ConvertAll(members => rows[members[0]].Keeping(keySlots));
        if (grouping.Keys.Count == 0 && groups.Count == 0)
        {
            groups.Add([]);
            results.Add(executor.Slots.NewRow());
        }

        foreach (var aggregate in grouping.Aggregates)
        {
            var slot = executor.Slots[aggregate.Result.Name];
            var values = aggregate.Argument is { } argument
                ? await executor.Expressions.EvaluateAsync(rows, argument, scope)
                : null;
            foreach (var (members, result) in groups.Zip(results))
            {
                executor.Budget.Token.ThrowIfCancellationRequested();
                var value = values is null
                    ? CountRows(members.Select(index => rows[index]), aggregate.Distinct)
                    : SetFunctions.Apply(aggregate, members.Select(index => values[index]), executor.Budget);
                result[slot] = value is { } term ? executor.Terms.Intern(term) : Row.Unbound;
            }
        }

        return results;
    }

    private Term CountRows(IEnumerable<int[]> members, bool distinct)
    {
        if (!distinct)
        {
            return Term.Of(members.Count());
        }

        var visible = executor.Slots.Of(
            grouping.Input.InScope.Where(variable => !Variable.IsAnonymous(variable))
        );
        return Term.Of(members.Distinct(new SlotComparer(visible)).Count());
    }
}
