using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Extents;

internal static class RowLimit
{
    private const int RowsBetweenChecks = 4096;
    private const long BytesOfAnEmptyRow = 32;

    /// <summary>Adds a row to a table that is being built, within the request's limits.</summary>
    public static void AddWithin(this List<int[]> rows, int[] row, Budget budget)
    {
        rows.Add(row);
        if (rows.Count > budget.Limits.MaxNodes)
        {
            throw new PortolanException(
                Fault.TooLarge,
                $"A step of the query has more than {budget.Limits.MaxNodes} rows (--max-query-rows, or max-nodes on a route)."
            );
        }

        if (rows.Count % RowsBetweenChecks == 0)
        {
            budget.Token.ThrowIfCancellationRequested();
            budget.Hold(RowsBetweenChecks * (BytesOfAnEmptyRow + (sizeof(int) * row.Length)));
        }
    }
}
