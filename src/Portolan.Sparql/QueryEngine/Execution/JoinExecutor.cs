using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Execution.Rows;
using Portolan.Sparql.QueryEngine.Planning;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution;

/// <summary>The operators that combine two patterns or more (SPARQL 1.1, 18.5).</summary>
internal sealed class JoinExecutor(Executor executor)
{
    private Slots Slots => executor.Slots;

    public async IAsyncEnumerable<List<int[]>> Run(Pipeline pipeline, List<int[]> input, Scope scope)
    {
        var steps = pipeline.Children;
        if (steps.Count == 0)
        {
            yield return input;
            yield break;
        }

        // A stack of its own, since a join may have more steps than the call stack has room for.
        var running = new Stack<IAsyncEnumerator<List<int[]>>>();
        try
        {
            running.Push(executor.Run(steps[0], input, scope).GetAsyncEnumerator());
            while (running.TryPeek(out var step))
            {
                if (!await step.MoveNextAsync())
                {
                    await running.Pop().DisposeAsync();
                }
                else if (running.Count == steps.Count)
                {
                    yield return step.Current;
                }
                else
                {
                    running.Push(
                        executor.Run(steps[running.Count], step.Current, scope).GetAsyncEnumerator()
                    );
                }
            }
        }
        finally
        {
            while (running.TryPop(out var step))
            {
                await step.DisposeAsync();
            }
        }
    }

    public async IAsyncEnumerable<List<int[]>> Run(InlineData data, List<int[]> input)
    {
        var slots = Slots.Of(data.InScope);
        var counter = executor.NewCounter();
        var table = data
            .Rows.Select(cells => counter.Count(Slots.NewRow(slots, cells.Select(IdOf))))
            .ToList();
        foreach (var partition in Partition.Of(input, Slots.Of(data.Certain)))
        {
            yield return new HashJoin(partition.Rows, partition.Slots, executor.NewCounter()).With(table);
        }

        int IdOf(Term? cell) => cell is { } term ? executor.Terms.Intern(term) : Row.Unbound;
    }

    public async IAsyncEnumerable<List<int[]>> Run(Union union, List<int[]> input, Scope scope)
    {
        foreach (var branch in union.Children)
        {
            await foreach (var rows in executor.Run(branch, input, scope))
            {
                yield return rows;
            }
        }
    }

    public IAsyncEnumerable<List<int[]>> Run(LeftJoin optional, List<int[]> input, Scope scope) =>
        executor.Run(optional.Left, input, scope).Map(rows => ExtendOptionallyAsync(optional, rows, scope));

    public IAsyncEnumerable<List<int[]>> Run(Minus minus, List<int[]> input, Scope scope) =>
        executor.Run(minus.Left, input, scope).Map(rows => SubtractAsync(minus.Right, rows, scope));

    /// <summary>For each row, whether the pattern has a solution once the row's terms stand for its variables.</summary>
    public async Task<bool[]> ExistsAsync(List<int[]> rows, Exists exists, Scope scope)
    {
        var satisfied = new HashSet<int[]>(ReferenceEqualityComparer.Instance);
        foreach (var partition in Partition.Of(rows, Slots.Of(exists.Mentioned)))
        {
            var keys = partition.KeyRows();
            var inside = scope with
            {
                Substituted = partition.Slots,
                Wanted = keys.Count == 1 ? 1 : Batches.All,
            };
            var matched = new HashSet<int[]>(new SlotComparer(partition.Slots));
            await foreach (var found in executor.Run(executor.Plan.ExistsPlans[exists], keys, inside))
            {
                matched.UnionWith(found);
                if (matched.Count == keys.Count)
                {
                    break;
                }
            }

            satisfied.UnionWith(partition.Rows.Where(matched.Contains));
        }

        return [.. rows.Select(satisfied.Contains)];
    }

    private async Task<List<int[]>> ExtendOptionallyAsync(LeftJoin optional, List<int[]> rows, Scope scope)
    {
        var shared = optional.Right.Mentioned.Union(
            optional.Conditions.SelectMany(condition => condition.Variables)
        );
        var counter = executor.NewCounter();
        List<int[]> extended = [];
        foreach (var partition in Partition.Of(rows, Slots.Of(shared)))
        {
            var found = await executor.CollectAsync(optional.Right, partition.KeyRows(), scope);
            var accepted = await executor.Expressions.FilterAsync(found, optional.Conditions, scope);
            var matches = accepted.ToLookup(row => row, new SlotComparer(partition.Slots));
            foreach (var row in partition.Rows)
            {
                extended.AddRange(
                    matches[row].Select(match => counter.Count(Row.Merge(row, match)!)).DefaultIfEmpty(row)
                );
            }
        }

        return extended;
    }

    private async Task<List<int[]>> SubtractAsync(Operator right, List<int[]> rows, Scope scope)
    {
        var removed = new HashSet<int[]>(ReferenceEqualityComparer.Instance);
        var scoped = Slots.Of(right.InScope);
        foreach (var partition in Partition.Of(rows, [.. Slots.Of(right.Certain).Union(scope.Substituted)]))
        {
            if (!scoped.Any(partition.Rows.AnyBinds))
            {
                continue;
            }

            var found = await executor.CollectAsync(right, partition.KeyRows(), scope);
            var rivals = found.ToLookup(row => row, new SlotComparer(partition.Slots));
            foreach (var row in partition.Rows)
            {
                executor.Budget.Token.ThrowIfCancellationRequested();
                if (
                    rivals[row].Any(rival => Overlap(row, rival, scoped) && Row.Merge(row, rival) is not null)
                )
                {
                    removed.Add(row);
                }
            }
        }

        return rows.FindAll(row => !removed.Contains(row));

        static bool Overlap(int[] one, int[] other, int[] slots) =>
            Array.Exists(slots, slot => one[slot] != Row.Unbound && other[slot] != Row.Unbound);
    }
}
