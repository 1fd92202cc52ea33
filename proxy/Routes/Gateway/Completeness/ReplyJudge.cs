using System.Globalization;
using System.Net;
using Microsoft.Net.Http.Headers;
using Portolan.Sparql;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>
/// Decides from a reply's headers and bytes whether it is cut, and whether it is proved whole. It may be neither.
/// </summary>
internal sealed class ReplyJudge
{
    private readonly int _status;
    private readonly TimeSpan _age;
    private readonly DocumentCheck? _check;
    private readonly bool _mayStore;
    private readonly bool _isCapped;

    public ReplyJudge(SparqlRequest request, HttpResponseMessage response, bool mayStore)
    {
        _status = (int)response.StatusCode;
        Headers = ReplyHeaders.Of(response);
        if (request.Classification.IsUpdate)
        {
            return;
        }

        // Only a reply that came over the network knows its request.
        if (response.RequestMessage is not null)
        {
            Headers.Set(Reply.EvaluatedHeader, Reply.ByEndpoint);
        }

        _age = response.Headers.Age ?? TimeSpan.Zero;
        _isCapped = IsCapped(request);
        var ranOutOfTime =
            _status == StatusCodes.Status206PartialContent || Headers.Find("X-SQL-State") == "S1TAT";
        if (ranOutOfTime || _isCapped)
        {
            Headers.Set(Reply.CompleteHeader, "false");
        }

        var isReadable = Headers.Find(HeaderNames.ContentEncoding) is null or "identity";
        if (_status == StatusCodes.Status200OK && isReadable)
        {
            _check = DocumentCheck.For(Headers.Find(HeaderNames.ContentType), request.Classification.Form);
            _mayStore = mayStore && !MayBeAnytime(request) && (_check.ProvesItsOwnEnd || IsFramed(response));
        }
    }

    /// <summary>The headers to send, with the mark of a cut that they announce.</summary>
    public List<KeyValuePair<string, string>> Headers { get; }

    /// <inheritdoc cref="Reply.Lifetime"/>
    public TimeSpan? Lifetime { get; init; }

    /// <summary>Once the reply has ended: whether it is broken, though the headers sent ahead of it said nothing.</summary>
    public bool IsBrokenUnannounced => !IsAnnounced && _check?.Conclude() == Verdict.Broken;

    /// <summary>The failure that the status and the headers show, before any of the body is read.</summary>
    public ReplyFailure AnnouncedFailure
    {
        get
        {
            if (_status >= StatusCodes.Status400BadRequest)
            {
                return ReplyFailure.ErrorStatus;
            }

            return _isCapped ? ReplyFailure.RowCap : ReplyFailure.None;
        }
    }

    private bool IsAnnounced => Headers.Find(Reply.CompleteHeader) == "false";

    public void Read(ReadOnlySpan<byte> piece) => _check?.Read(piece);

    public Reply Conclude(ReadOnlyMemory<byte> body)
    {
        var verdict = _check?.Conclude();
        if (verdict == Verdict.Broken)
        {
            return BreakOff(body);
        }

        return new Reply(_status, Headers, body)
        {
            IsReusable = _mayStore && verdict == Verdict.Whole && !IsAnnounced,
            Failure = AnnouncedFailure,
            Age = _age,
            Lifetime = Lifetime,
        };
    }

    /// <summary>The reply that is broken after <paramref name="start"/>.</summary>
    public Reply BreakOff(ReadOnlyMemory<byte> start)
    {
        List<KeyValuePair<string, string>> headers = [.. Headers];
        headers.Set(Reply.CompleteHeader, "false");

        // The endpoint wrote its Cache-Control before it failed.
        headers.Set(HeaderNames.CacheControl, "no-store");
        return new(_status, headers, start)
        {
            Failure = _status == StatusCodes.Status200OK ? ReplyFailure.Broken : AnnouncedFailure,
        };
    }

    public Reply Truncate(ReadOnlyMemory<byte> start) => new(_status, Headers, start) { IsTruncated = true };

    /// <summary>Virtuoso names its cap on an exact fit too, which is no cut if the query asked for no more.</summary>
    public bool IsCapped(SparqlRequest request)
    {
        if (Headers.Find("X-SPARQL-MaxRows") is not { } header)
        {
            return false;
        }

        var askedForNoMore =
            long.TryParse(header, CultureInfo.InvariantCulture, out var cap) && LimitOf(request.Text) <= cap;
        return !askedForNoMore;
    }

    /// <summary>Whether the body's end is stated. One that ends with its connection could have ended anywhere.</summary>
    private static bool IsFramed(HttpResponseMessage response) =>
        response.Content.Headers.NonValidated.Contains(HeaderNames.ContentLength)
        || response.Headers.TransferEncodingChunked == true
        || (response.Version != HttpVersion.Version10 && response.Headers.ConnectionClose != true);

    /// <summary>Given a time-out, Virtuoso up to 7.2.9 cuts a graph short with no signal.</summary>
    private static bool MayBeAnytime(SparqlRequest request) =>
        request.Classification.Form is QueryForm.Construct or QueryForm.Describe
        && request.Parameters.Any(parameter => parameter is { Key: "timeout", Value: not ("" or "0") });

    private static long? LimitOf(string query)
    {
        // The query's own modifiers follow its last brace, unless VALUES do.
        var tokens = SparqlTokenizer.Tokenize(query);
        for (var i = tokens.Count - 2; i >= 0 && !tokens[i + 1].Is(query, "}"); i--)
        {
            if (
                tokens[i].Is(query, "LIMIT")
                && long.TryParse(tokens[i + 1].In(query), CultureInfo.InvariantCulture, out var limit)
            )
            {
                return limit;
            }
        }

        return null;
    }
}
