using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution;
using Portolan.Sparql.QueryEngine.Execution.Rows;

namespace Portolan.Sparql.QueryEngine.PathSearch;

/// <summary>The source and target that a solution gives a path search. Either may be <see cref="Row.Unbound"/>.</summary>
internal readonly record struct GivenEnds(int Source, int Target);

/// <summary>Joins solutions with a path search. Those that bind the same ends share one search.</summary>
internal sealed class PathServiceMatcher(Executor executor, PathService service)
{
    private const int RowsPerBatch = 1_000;

    public async IAsyncEnumerable<List<int[]>> Run(List<int[]> input)
    {
        var extensions = executor.Extensions
            ?? throw PortolanException.BadRequest("A path search has no place here.");
        var slots = executor.Slots.Of(service.Variables);
        foreach (var partition in Partition.Of(input, executor.Slots.Of(service.EndVariables)))
        {
            var ends = partition
                .KeyRows()
                .ConvertAll(key => new GivenEnds(
                    Cell(key, service.SourceVariable),
                    Cell(key, service.TargetVariable)
                ));
            if (await extensions.SearchPathsAsync(service, ends) is not { } solutions)
            {
                yield return partition.Rows;
                continue;
            }

            var joiner = new HashJoin(partition.Rows, partition.Slots, executor.NewCounter());
            foreach (var batch in solutions.Chunk(RowsPerBatch))
            {
                yield return joiner.With([.. batch.Select(cells => RowOf(slots, cells))]);
            }
        }
    }

    private int Cell(int[] row, string? variable) =>
        variable is null ? Row.Unbound : row[executor.Slots[variable]];

    private int[] RowOf(int[] slots, int[] cells)
    {
        var row = executor.Slots.NewRow();
        row.Fill(slots, cells);
        return row;
    }
}
