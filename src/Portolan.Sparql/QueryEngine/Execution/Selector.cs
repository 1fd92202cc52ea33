using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Execution.Rows;
using Portolan.Sparql.QueryEngine.Execution.Values;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution;

/// <summary>Applies the modifiers of a query or subquery (SPARQL 1.1, 18.2.5).</summary>
internal sealed class Selector(Executor executor, Select select)
{
    private readonly Modifiers _modifiers = select.Modifiers;
    private readonly int[] _projected = executor.Slots.Of(select.Modifiers.Projection);

    public async IAsyncEnumerable<List<int[]>> Run(List<int[]> input, Scope scope)
    {
        var toSkip = _modifiers.Offset;
        var toTake = _modifiers.Limit ?? Batches.All;
        if (toTake == 0)
        {
            yield break;
        }

        // Where they do not decide which solutions are kept, values are computed only for those that are.
        var early = _modifiers.SliceDependsOnAssignments ? _modifiers.Assignments : [];
        var late = _modifiers.SliceDependsOnAssignments ? [] : _modifiers.Assignments;
        var seen = new HashSet<int[]>(new SlotComparer(_projected));
        await foreach (var batch in Ordered(input, early, scope))
        {
            var rows = _modifiers.Distinct ? batch.FindAll(seen.Add) : batch;
            var skipped = (int)Math.Min(toSkip, rows.Count);
            var taken = (int)Math.Min(toTake, rows.Count - skipped);
            toSkip -= skipped;
            toTake -= taken;
            yield return Project(
                await executor.Expressions.ExtendAsync(rows.GetRange(skipped, taken), late, scope)
            );
            if (toTake == 0)
            {
                yield break;
            }
        }
    }

    private IAsyncEnumerable<List<int[]>> Ordered(
        List<int[]> input,
        IReadOnlyList<Assignment> assignments,
        Scope scope
    )
    {
        if (_modifiers.OrderBy.Count > 0)
        {
            return Batches.Of(async () =>
            {
                var rows = await executor.CollectAsync(select.Input, input, scope);
                return await SortAsync(
                    await executor.Expressions.ExtendAsync(rows, assignments, scope),
                    scope
                );
            });
        }

        var wanted = Math.Min(scope.Wanted, _modifiers.Limit ?? Batches.All);
        var paced = scope with { Wanted = wanted == Batches.All ? wanted : wanted + _modifiers.Offset };
        return executor
            .Run(select.Input, input, paced)
            .Map(rows => executor.Expressions.ExtendAsync(rows, assignments, scope));
    }

    private async Task<List<int[]>> SortAsync(List<int[]> rows, Scope scope)
    {
        var positions = Enumerable.Range(0, rows.Count).OrderBy(_ => 0);
        foreach (var (expression, descending) in _modifiers.OrderBy)
        {
            var ranks = RanksOf(await executor.Expressions.EvaluateAsync(rows, expression, scope));
            positions = descending
                ? positions.ThenByDescending(position => ranks[position])
                : positions.ThenBy(position => ranks[position]);
        }

        return [.. positions.Select(position => rows[position])];
    }

    /// <summary>For each value a number that sorts as it does, so that each distinct value is read and compared once.</summary>
    private int[] RanksOf(Term?[] values)
    {
        var distinct = values.OfType<Term>().Distinct().ToArray();
        var keys = Array.ConvertAll(distinct, term => SortKey.Of(term));
        var order = Enumerable.Range(0, keys.Length).ToArray();
        Array.Sort(order, (left, right) => SortKey.Compare(keys[left], keys[right]));
        executor.Budget.Token.ThrowIfCancellationRequested();

        var ranks = new Dictionary<Term, int>(distinct.Length);
        var rank = 0;
        for (var i = 0; i < order.Length; i++)
        {
            if (i == 0 || SortKey.Compare(keys[order[i - 1]], keys[order[i]]) != 0)
            {
                rank++;
            }

            ranks[distinct[order[i]]] = rank;
        }

        return Array.ConvertAll(values, value => value is { } term ? ranks[term] : 0);
    }

    private List<int[]> Project(List<int[]> rows)
    {
        var isQueryItself = select == executor.Plan.Root;
        if (isQueryItself)
        {
            // Its reader looks only at the projected slots.
            return rows;
        }

        var counter = executor.NewCounter();
        return rows.ConvertAll(row => counter.Count(row.Keeping(_projected)));
    }
}
