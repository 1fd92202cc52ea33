using System.Globalization;
using Portolan.Graphs;
using Portolan.Sources.Dialects;
using Portolan.Sources.Endpoints;

namespace Portolan.Sources.Buckets;

/// <param name="Whole">Whether these are all the rows of the query that was sent.</param>
internal readonly record struct Page(List<int[]> Rows, bool Whole);

/// <summary>
/// Sends a subquery united with one more row, which proves the reply whole where no header can: a marker that must come
/// last or, on an engine that may mix the branches of a union, the count of the other rows.
/// </summary>
internal sealed class ProvenQueries(EndpointClient client, Dialect dialect, RowCap cap)
{
    private volatile bool _counts = !dialect.UnitesInOrder;

    public Dialect Dialect => dialect;

    public RowCap Cap => cap;

    /// <returns>Rows that hold the question's variables, and one cell more.</returns>
    public async Task<Page> AskAsync(
        Visit visit,
        Question question,
        string select,
        CancellationToken cancellation
    )
    {
        var counts = _counts;
        var proof = counts
            ? $"SELECT (COUNT(*) AS ?{Question.EndVariable}) WHERE {{ {{ {select} }} }}"
            : $"BIND(1 AS ?{Question.EndVariable})";
        var query =
            $"{question.Prologue}SELECT {dialect.Projection(question)} ?{Question.EndVariable} WHERE {{ {{ {select} }} "
            + $"UNION {{ {proof} }} }}";
        var rows = await client.SendAsync(
            visit,
            query,
            dialect.Accept(question),
            async (response, token) =>
                await dialect.ReadAsync(
                    question,
                    await client.BufferAsync(response, token),
                    visit.Terms,
                    token
                )
                    is { Count: > 0 } read
                    ? read
                    : throw new InvalidDataException("no rows, where the query has at least one"),
            cancellation
        );

        var end = rows.FindLastIndex(row => row[^1] != IGraphSource.Unbound);
        if (!counts && end >= 0 && end < rows.Count - 1)
        {
            _counts = true;
            return await AskAsync(visit, question, select, cancellation);
        }

        var whole =
            end >= 0
            && (
                !counts
                || visit.Terms[rows[end][^1]].Value == (rows.Count - 1).ToString(CultureInfo.InvariantCulture)
            );
        cap.Observe(rows.Count, !whole);
        if (end >= 0)
        {
            rows.RemoveAt(end);
        }

        return new Page(rows, whole);
    }
}
