using System.Globalization;
using Portolan.Graphs;
using Portolan.Sources.Dialects;
using Portolan.Sources.Endpoints;
using Portolan.Sparql;

namespace Portolan.Sources.Buckets;

/// <param name="Whole">Whether these are all the rows of the query that was sent.</param>
internal readonly record struct Page(List<int[]> Rows, bool Whole);

/// <summary>
/// Sends a subquery united with one more row, which proves the reply whole where no header can: a marker that must come
/// last or, on an engine that may mix the branches of a union, the count of the other rows.
/// </summary>
internal sealed class ProvenQueries(EndpointClient client, Dialect dialect, RowCap cap)
{
    private const int NotAcceptable = 406;

    private volatile bool _counts = !dialect.UnitesInOrder;
    private volatile bool _takesVendorFormat = true;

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
        var rows = await SendInBestFormatAsync(
            visit,
            question,
            $"{{ {select} }} UNION {{ {proof} }}",
            cancellation
        );

        var end = rows.FindLastIndex(row => row[^1] != IGraphSource.Unbound);
        if (end < 0)
        {
            cap.Observe(rows.Count, cut: true);
            return new Page(rows, Whole: false);
        }

        if (!counts && end < rows.Count - 1)
        {
            _counts = true;
            return await AskAsync(visit, question, select, cancellation);
        }

        var others = (rows.Count - 1).ToString(CultureInfo.InvariantCulture);
        var whole = !counts || visit.Terms[rows[end][^1]].Value == others;
        cap.Observe(rows.Count, cut: !whole);
        rows.RemoveAt(end);
        return new Page(rows, whole);
    }

    private static bool IsStandard(string? format) => format is Protocol.JsonResults or Protocol.XmlResults;

    /// <summary>Asks for the dialect's own format, until the endpoint or a gateway before it turns out to lack that.</summary>
    private async Task<List<int[]>> SendInBestFormatAsync(
        Visit visit,
        Question question,
        string where,
        CancellationToken cancellation
    )
    {
        if (IsStandard(dialect.Accept(question)))
        {
            return await SendAsync(visit, question, where, cancellation);
        }

        if (_takesVendorFormat && client.Protocol.Results == Protocol.JsonResults)
        {
            try
            {
                return await SendAsync(visit, question, where, cancellation);
            }
            catch (EndpointFailure refusal) when (refusal.UpstreamStatus == NotAcceptable)
            {
                // Standard results follow.
            }
        }

        // A dialect needs to know which columns hold literals in order to use a format of its own.
        var rows = await SendAsync(visit, question with { Literals = null }, where, cancellation);
        _takesVendorFormat = false;
        return rows;
    }

    private Task<List<int[]>> SendAsync(
        Visit visit,
        Question question,
        string where,
        CancellationToken cancellation
    )
    {
        var format = dialect.Accept(question);
        var query = new GeneratedQuery(
            $"{question.Prologue}SELECT {dialect.Projection(question)} ?{Question.EndVariable} WHERE {{ {where} }}",
            question.HasFallback ? Persistence.HasFallback : Persistence.Full
        )
        {
            VendorFormat = IsStandard(format) ? null : format,
        };
        return client.SendAsync(visit, query, ReadAsync, cancellation);

        async Task<List<int[]>> ReadAsync(
            HttpResponseMessage response,
            ReplyBuffer body,
            CancellationToken token
        )
        {
            if (query.VendorFormat is not null && IsStandard(response.Content.Headers.ContentType?.MediaType))
            {
                throw new EndpointFailure(
                    Fault.Upstream,
                    Remedy.None,
                    $"The endpoint does not send {format}."
                )
                {
                    UpstreamStatus = NotAcceptable,
                };
            }

            var rows = await dialect.ReadAsync(question, body, visit.Terms, token);
            return rows.Count > 0
                ? rows
                : throw new InvalidDataException("no rows, where the query has at least one");
        }
    }
}
