using Portolan.Graphs;

namespace Portolan.Sources.Buckets;

/// <summary>One query being read by LIMIT and OFFSET, several pages at a time.</summary>
/// <param name="total">The rows that the endpoint has counted.</param>
internal sealed class PageRun(ProvenQueries queries, Visit visit, Question question, string select, int total)
{
    private readonly List<int[]> _rows = [];
    private readonly Stack<RowRange> _unread = new([new RowRange(0, total)]);

    public async Task<List<int[]>> RunAsync(int connections, CancellationToken cancellation)
    {
        await InFlight.RunAsync(connections, StartNextPage, cancellation);
        return _rows;
    }

    private Task<Action>? StartNextPage(CancellationToken cancellation)
    {
        if (!_unread.TryPop(out var range))
        {
            return null;
        }

        // One row of the cap is for the proof.
        var count = Math.Min(range.Count, Math.Max(1, queries.Cap.Rows - 1));
        PutBackRest(range, count);
        return ReadAsync(range with { Count = count }, cancellation);
    }

    private async Task<Action> ReadAsync(RowRange range, CancellationToken cancellation)
    {
        // The last page asks for a row too many, which comes only if the count was short.
        var isLast = range.Offset + range.Count == total;
        var limit = isLast ? range.Count + 1 : range.Count;
        var page = await queries.AskAsync(
            visit,
            question,
            $"{select} LIMIT {limit} OFFSET {range.Offset}",
            cancellation
        );
        return () => Accept(range, page);
    }

    private void Accept(RowRange range, Page page)
    {
        _rows.AddRange(page.Rows);
        visit.Budget.Report(Math.Min(_rows.Count, total), total);
        if (!page.Whole && page.Rows.Count > 0)
        {
            PutBackRest(range, page.Rows.Count);
        }
    }

    private void PutBackRest(RowRange range, int taken)
    {
        if (taken < range.Count)
        {
            _unread.Push(new RowRange(range.Offset + taken, range.Count - taken));
        }
    }

    private readonly record struct RowRange(int Offset, int Count);
}
