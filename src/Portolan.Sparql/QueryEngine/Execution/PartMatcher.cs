using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Data;
using Portolan.Sparql.QueryEngine.Execution.Rows;
using Portolan.Sparql.QueryEngine.Planning;

namespace Portolan.Sparql.QueryEngine.Execution;

/// <summary>Joins the solutions so far with a part that the endpoint answers. Each distinct key is sent once.</summary>
internal sealed class PartMatcher(Executor executor, EndpointPart part, Scope scope)
{
    // A first look at a part's rows must fit one reply, or it would be paged in no certain order.
    private const int LargestSample = 5000;
    private const int SmallestSample = 200;

    private readonly EndpointGraph _graph = (EndpointGraph)scope.Graph;
    private readonly int[] _columns = executor.Slots.Of(part.InScope);

    public async IAsyncEnumerable<List<int[]>> Run(List<int[]> input)
    {
        var resources = executor.Slots.Of(part.Resources);
        var viable = input.FindAll(row =>
            !Array.Exists(resources, slot => executor.TermOf(row[slot]) is { IsLiteral: true })
        );
        foreach (var partition in Partition.Of(viable, executor.Slots.Of(part.Keys)))
        {
            var joiner = new HashJoin(partition.Rows, partition.Slots, executor.NewCounter());
            if (partition.Slots.Length > 0)
            {
                yield return joiner.With(await FetchForKeysAsync(partition));
                continue;
            }

            await foreach (var found in FetchAll())
            {
                yield return joiner.With(found);
            }
        }
    }

    private async Task<List<int[]>> FetchForKeysAsync(Partition partition)
    {
        List<string> keyVariables = [.. partition.Slots.Select(executor.Slots.NameOf)];
        List<string> others = [.. part.InScope.Except(keyVariables)];
        var keyRows = partition.KeyRows();
        var keys = new PartKeys(keyVariables, keyRows.ConvertAll(row => row.Cells(partition.Slots)));
        var slots = executor.Slots.Of(others);
        var counter = executor.NewCounter();
        List<int[]> rows = [];
        foreach (var found in await _graph.Parts.FetchAsync(part, others, keys))
        {
            var row = counter.Copy(keyRows[found.Key]);
            row.Fill(slots, found.Cells);
            rows.Add(row);
        }

        return RequireJoinable(rows);
    }

    /// <summary>Under a LIMIT, a sample comes first, and the rest only if that was not enough.</summary>
    private async IAsyncEnumerable<List<int[]>> FetchAll()
    {
        var given = new HashSet<int[]>(RowComparer.Instance);
        if (scope.Wanted <= LargestSample && !part.IsCounted && _columns.Length > 0)
        {
            var size = (int)Math.Clamp(4 * scope.Wanted, SmallestSample, LargestSample);
            var sample = Widen(await _graph.Parts.SampleAsync(part, size));

            // An engine may count as two what RDF takes for one term, so a sample of nearly its size may have been cut too.
            var isWhole = sample.Count < size / 2;
            if (isWhole || _graph.KeepsBlankLabels || !sample.Exists(row => HasBlank(row, _columns)))
            {
                given.UnionWith(sample);
                yield return sample;
            }

            if (isWhole)
            {
                yield break;
            }
        }

        var all = await executor.RememberAsync(part, scope, () =>
            Batches.Of(async () => Widen(await _graph.Parts.FetchAsync(part, part.InScope, keys: null)))
        );
        yield return given.Count == 0 ? all : all.FindAll(row => !given.Contains(row));
    }

    private List<int[]> Widen(List<PartRow> found)
    {
        var counter = executor.NewCounter();
        return RequireJoinable(
            found.ConvertAll(row => counter.Count(executor.Slots.NewRow(_columns, row.Cells)))
        );
    }

    /// <summary>A blank node that is renamed in each reply would silently fail to meet itself in another.</summary>
    private List<int[]> RequireJoinable(List<int[]> rows)
    {
        if (_graph.KeepsBlankLabels || !executor.Terms.HasBlanks)
        {
            return rows;
        }

        var joined = executor.Slots.Of(part.InScope.Where(executor.Plan.JoinVariables.Contains));
        return rows.Exists(row => HasBlank(row, joined))
            ? throw new PortolanException(
                Fault.Inexact,
                "Parts of the query meet in a blank node, and the endpoint renames those in each reply."
            )
            : rows;
    }

    private bool HasBlank(int[] row, int[] slots) =>
        Array.Exists(slots, slot => executor.TermOf(row[slot]) is { IsBlank: true });
}
