using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Execution.Data;
using Portolan.Sparql.QueryEngine.Execution.Rows;
using Portolan.Sparql.QueryEngine.Planning;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution;

/// <summary>Matches a pattern against other graphs than the active one: named graphs, and the answers of operations.</summary>
internal sealed class GraphMatcher(Executor executor)
{
    public async IAsyncEnumerable<List<int[]>> Run(GraphLoop loop, List<int[]> input, Scope scope)
    {
        var name = executor.Slots.PositionOf(loop.Name, executor.Terms);
        var byName = input.ToLookup(name.In);
        int[]? candidates = byName.Contains(Row.Unbound) ? null : [.. byName.Select(group => group.Key)];
        var counter = executor.NewCounter();
        foreach (var (id, graph) in await scope.Data.NamedGraphsAsync(candidates, loop.RequiredPredicate))
        {
            await foreach (
                var rows in executor.Run(
                    loop.Body,
                    [.. byName[id], .. byName[Row.Unbound]],
                    scope with
                    {
                        Graph = graph,
                    }
                )
            )
            {
                yield return [.. rows.Select(counter.Copy).Where(row => name.TryBind(row, id))];
            }
        }
    }

    /// <summary>Runs the operation once for each distinct binding of its arguments.</summary>
    public async IAsyncEnumerable<List<int[]>> Run(OperationCall call, List<int[]> input)
    {
        var extensions = executor.Extensions
            ?? throw PortolanException.BadRequest($"SERVICE <{call.Service.Iri}> has no place here.");
        var parameters = executor.Slots.Of(call.Parameters);
        foreach (var partition in Partition.Of(input, parameters))
        {
            if (partition.Slots.Length < parameters.Length)
            {
                yield return call.Service.Silent ? partition.Rows : [];
                continue;
            }

            var joiner = new HashJoin(partition.Rows, partition.Slots, executor.NewCounter());
            var keys = partition.KeyRows();
            var answered = 0;
            await foreach (
                var answer in extensions.RunAsync(
                    call.Service,
                    keys.ConvertAll(key => ArgumentsOf(call, key))
                )
            )
            {
                List<int[]> key = [keys[answered++]];
                yield return joiner.With(answer is null ? key : await MatchAsync(call, key, answer));
            }
        }
    }

    private Task<List<int[]>> MatchAsync(OperationCall call, List<int[]> key, MemoryGraph answer)
    {
        var data = new MemoryData(answer, executor.Terms, executor.Budget);
        return executor.CollectAsync(call.Pattern, key, new Scope(data));
    }

    private IReadOnlyList<TriplePattern> ArgumentsOf(OperationCall call, int[] key) =>
        [
            .. call.Arguments.Select(argument =>
                argument.Object is Variable variable
                    ? argument with
                    {
                        Object = new Constant(executor.Terms[key[executor.Slots[variable.Name]]]),
                    }
                    : argument
            ),
        ];
}
