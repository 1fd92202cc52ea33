using System.Globalization;
using Portolan.Graphs;
using Portolan.Sources.Dialects;
using Portolan.Sources.Endpoints;
using Portolan.Sparql;

namespace Portolan.Sources.Buckets;

/// <param name="Whole">Whether these are all the rows of the query that was sent.</param>
internal readonly record struct Page(List<int[]> Rows, bool Whole);

/// <summary>Sends a subquery united with one more row, which proves the reply whole where no header can.</summary>
internal sealed class ProvenQueries(EndpointClient client, Dialect dialect, RowCap cap)
{
    private const int NotAcceptable = 406;

    private volatile bool _hasMisplacedMarker;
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
        var proof = ProofFor(question);
        var rows = await SendInBestFormatAsync(visit, question, BodyOf(select, proof), cancellation);
        var end = rows.FindLastIndex(row => row[^1] != IGraphSource.Unbound);
        if (end < 0)
        {
            cap.Observe(rows.Count, cut: true);
            return new Page(rows, Whole: false);
        }

        var others = rows.Count - 1;
        if (proof != ReplyProof.Count && end < others)
        {
            _hasMisplacedMarker = true;
            return await AskAsync(visit, question, select, cancellation);
        }

        var isWhole =
            proof != ReplyProof.Count
            || visit.Terms[rows[end][^1]].Value == others.ToString(CultureInfo.InvariantCulture);
        cap.Observe(rows.Count, cut: !isWhole);
        rows.RemoveAt(end);
        return new Page(rows, isWhole);
    }

    /// <summary>All that follows the projection.</summary>
    private static string BodyOf(string select, ReplyProof proof)
    {
        const string End = "?" + Question.EndVariable;
        var lastRow =
            proof == ReplyProof.Count
                ? $"SELECT (COUNT(*) AS {End}) WHERE {{ {{ {select} }} }}"
                : $"BIND(1 AS {End})";
        var where = $"WHERE {{ {{ {select} }} UNION {{ {lastRow} }} }}";

        // An unbound variable sorts first.
        return proof == ReplyProof.SortedMarker ? $"{where} ORDER BY {End}" : where;
    }

    /// <summary>A LIMIT inside the pattern may pick other rows each time, so that a count would not be of the rows sent.</summary>
    private static bool MaySample(Question question) =>
        question.Pattern("").Contains(" LIMIT ", StringComparison.OrdinalIgnoreCase);

    private ReplyProof ProofFor(Question question)
    {
        if (_hasMisplacedMarker)
        {
            return ReplyProof.Count;
        }

        return dialect.Proof == ReplyProof.Count && MaySample(question)
            ? ReplyProof.SortedMarker
            : dialect.Proof;
    }

    private static bool IsStandard(string? format) => format is Protocol.JsonResults or Protocol.XmlResults;

    /// <summary>Asks for the dialect's own format, until the endpoint or a gateway before it turns out to lack that.</summary>
    private async Task<List<int[]>> SendInBestFormatAsync(
        Visit visit,
        Question question,
        string body,
        CancellationToken cancellation
    )
    {
        if (IsStandard(dialect.Accept(question)))
        {
            return await SendAsync(visit, question, body, cancellation);
        }

        if (_takesVendorFormat && client.Protocol.Results == Protocol.JsonResults)
        {
            try
            {
                return await SendAsync(visit, question, body, cancellation);
            }
            catch (EndpointFailure refusal) when (refusal.UpstreamStatus == NotAcceptable)
            {
                // Standard results follow.
            }
        }

        // A dialect needs to know which columns hold literals in order to use a format of its own.
        var rows = await SendAsync(visit, question with { Literals = null }, body, cancellation);
        _takesVendorFormat = false;
        return rows;
    }

    private Task<List<int[]>> SendAsync(
        Visit visit,
        Question question,
        string body,
        CancellationToken cancellation
    )
    {
        var format = dialect.Accept(question);
        var query = new GeneratedQuery(
            $"{question.Prologue}SELECT {dialect.Projection(question)} ?{Question.EndVariable} {body}",
            question.HasFallback ? Persistence.HasFallback : Persistence.Full
        )
        {
            VendorFormat = IsStandard(format) ? null : format,
        };
        return client.SendAsync(visit, query, ReadAsync, cancellation);

        async Task<List<int[]>> ReadAsync(
            HttpResponseMessage response,
            ReplyBuffer reply,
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

            var rows = await dialect.ReadAsync(question, reply, visit.Terms, token);
            return rows.Count > 0
                ? rows
                : throw new InvalidDataException("no rows, where the query has at least one");
        }
    }
}
