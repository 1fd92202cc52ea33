using System.Net;
using System.Text;
using Portolan.Graphs;

namespace Portolan.Sources.Endpoints;

/// <summary>What may help after a query has failed.</summary>
public enum Remedy
{
    None,

    /// <summary>The endpoint is down, or its reply broke on the way.</summary>
    Retry,

    /// <summary>The endpoint is well, and wants fewer requests.</summary>
    Wait,

    /// <summary>The query is too long, or takes too long.</summary>
    Split,
}

/// <summary>
/// A query that the endpoint did not answer whole. Engines say the same few things in many ways; this reads them all.
/// </summary>
public sealed class EndpointFailure(Fault fault, Remedy remedy, string message, Exception? cause = null)
    : PortolanException(fault, message, cause)
{
    private static readonly string[] TimeOuts =
    [
        "timed out",
        "timeout",
        "time out",
        "S1T00",
        "estimated execution time",
        "TimeLimitExceeded",
    ];

    private static readonly string[] TooLong =
    [
        "Too many arguments",
        "too long",
        "SQ199",
        "SQ200",
        "memory pool size",
        "StackOverflow",
    ];

    private static readonly string[] Throttles = ["Throttling", "TooManyRequests"];

    public Remedy Remedy { get; } = remedy;

    internal static EndpointFailure TimedOut(string detail) =>
        new(Fault.TimedOut, Remedy.Split, $"A query timed out at the endpoint: {detail}");

    internal static PortolanException Unasked() =>
        new(Fault.Upstream, "The endpoint sent a row that does not fit the query.");

    /// <summary>A 200 that is no whole answer. Several engines report a time-out by writing it into the reply.</summary>
    internal static EndpointFailure Broken(string detail, Exception? cause = null) =>
        new(
            Fault.Upstream,
            Mentions(detail, TimeOuts) ? Remedy.Split : Remedy.Retry,
            $"The endpoint's reply is broken: {detail}.",
            cause
        );

    /// <summary>Throws unless the status and headers promise a whole answer.</summary>
    internal static async Task ThrowIfRefusedAsync(
        HttpResponseMessage response,
        TimeProvider clock,
        CancellationToken cancellation
    )
    {
        if (response.StatusCode == HttpStatusCode.PartialContent || response.Header("X-SQL-State") == "S1TAT")
        {
            throw TimedOut("it sent only the rows that it had found so far.");
        }

        var isPage =
            response.Content.Headers.ContentType?.MediaType is "text/html" or "application/xhtml+xml";
        if (response.StatusCode == HttpStatusCode.OK)
        {
            if (isPage)
            {
                throw new EndpointFailure(
                    Fault.Upstream,
                    Remedy.None,
                    "The endpoint sent a web page, such as a login page, and no results."
                );
            }

            return;
        }

        var status = (int)response.StatusCode;
        var text = status is 401 or 403 or 407 ? "" : await ReadStartAsync(response, cancellation);
        var wait = response.Headers.RetryAfter is { } header
            ? header.Delta ?? header.Date - clock.GetUtcNow()
            : null;
        var (fault, remedy) = Diagnose(status, text, wait is not null);
        var detail =
            status is >= 300 and < 400 ? " Redirects are not followed: give the endpoint's final URL."
            : isPage || text.Length == 0 ? ""
            : $" It said: {TermSyntax.Quote(text[..Math.Min(text.Length, 300)])}";
        throw new EndpointFailure(fault, remedy, $"The endpoint answered {status}.{detail}")
        {
            UpstreamStatus = status,
            RetryAfter = wait,
        };
    }

    private static (Fault, Remedy) Diagnose(int status, string text, bool asksToWait) =>
        status switch
        {
            429 or 503 when asksToWait => (Fault.Unavailable, Remedy.Wait),
            408 or 504 => (Fault.TimedOut, Remedy.Split),
            429 or >= 500 when Mentions(text, TimeOuts) => (Fault.TimedOut, Remedy.Split),
            413 or 414 or 431 => (Fault.Upstream, Remedy.Split),
            400 or 500 when Mentions(text, TooLong) => (Fault.Upstream, Remedy.Split),
            429 or 509 => (Fault.Unavailable, Remedy.Wait),
            500 when Mentions(text, Throttles) => (Fault.Unavailable, Remedy.Wait),

            // Virtuoso's own errors come again on every try, but for a deadlock.
            500
                when text.StartsWith("Virtuoso ", StringComparison.Ordinal)
                    && !text.Contains("40001", StringComparison.Ordinal) => (Fault.Upstream, Remedy.None),
            503 => (Fault.Unavailable, Remedy.Retry),
            >= 500 => (Fault.Upstream, Remedy.Retry),
            _ => (Fault.Upstream, Remedy.None),
        };

    private static bool Mentions(string text, string[] signs) =>
        signs.Any(sign => text.Contains(sign, StringComparison.OrdinalIgnoreCase));

    private static async Task<string> ReadStartAsync(
        HttpResponseMessage response,
        CancellationToken cancellation
    )
    {
        var start = new byte[4096];
        var body = await response.Content.ReadAsStreamAsync(cancellation);
        var text = Encoding.UTF8.GetString(
            start,
            0,
            await body.ReadAtLeastAsync(start, start.Length, false, cancellation)
        );

        // Virtuoso and Blazegraph repeat the query, whose words are not their diagnosis.
        if (text.IndexOf("SPARQL query:", StringComparison.Ordinal) is > 0 and var echo)
        {
            text = text[..echo];
        }

        return text.Trim();
    }
}
