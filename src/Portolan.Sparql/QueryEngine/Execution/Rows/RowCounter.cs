using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Execution.Rows;

/// <summary>Holds the rows that one step of a query makes within the request's limits of size, memory and time.</summary>
internal sealed class RowCounter(Budget budget)
{
    private const int BytesPerRow = 32;
    private const int BytesBetweenChecks = 1 << 17;

    private long _rows;
    private long _unaccountedBytes;

    public Budget Budget => budget;

    public static PortolanException TooManyRows(Budget budget) =>
        new(
            Fault.TooLarge,
            $"A step of the query has more than {budget.Limits.MaxNodes} rows (--max-query-rows, or max-nodes on a route)."
        );

    public static void RequireWithinLimit(long rows, Budget budget)
    {
        if (rows > budget.Limits.MaxNodes)
        {
            throw TooManyRows(budget);
        }
    }

    public int[] Count(int[] row)
    {
        RequireWithinLimit(++_rows, budget);
        _unaccountedBytes += BytesPerRow + (sizeof(int) * row.Length);
        if (_unaccountedBytes >= BytesBetweenChecks)
        {
            budget.Token.ThrowIfCancellationRequested();
            budget.Hold(_unaccountedBytes);
            _unaccountedBytes = 0;
        }

        return row;
    }

    public int[] Copy(int[] row) => Count(row.Copy());
}
