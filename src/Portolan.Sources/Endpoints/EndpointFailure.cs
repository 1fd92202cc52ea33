using System.Net;
using Portolan.Graphs;

namespace Portolan.Sources.Endpoints;

/// <summary>What may help after a query has failed.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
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

/// <summary>A query that the endpoint did not answer whole.</summary>
/// <remarks>Its remedy is a short cut, taken where the words are known. A bucket that fails twice is split in any case.</remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class EndpointFailure(Fault fault, Remedy remedy, string message, Exception? cause = null)
    : PortolanException(fault, message, cause)
{
    private const int LongestQuote = 300;

    public Remedy Remedy { get; } = remedy;

    /// <summary>Whether the engine reported an error in the query's evaluation, which is likely to come again.</summary>
    internal bool IsEngineError { get; private init; }

    /// <summary>Whether a 200 brought a web page instead of results.</summary>
    internal bool IsWebPage { get; private init; }

    /// <summary>Whether the endpoint named a time to wait, so that a smaller query would fare no better.</summary>
    internal bool IsPause => Remedy == Remedy.Wait && RetryAfter is not null;

    internal static EndpointFailure TimedOut(string detail) =>
        new(Fault.TimedOut, Remedy.Split, $"A query timed out at the endpoint: {detail}");

    internal static PortolanException Unasked() =>
        new(Fault.Upstream, "The endpoint sent a row that does not fit the query.");

    /// <summary>A 200 that is no whole answer. Several engines report a time-out by writing it into the reply.</summary>
    internal static EndpointFailure Broken(string detail, Exception? cause = null) =>
        new(
            Fault.Upstream,
            Diagnosis.OfBrokenReply(detail),
            $"The endpoint's reply is broken: {detail}.",
            cause
        );

    internal static EndpointFailure Lost(Exception cause)
    {
        var what = cause is HttpRequestException ? "cannot be reached" : "broke off its reply";
        return new(
            Fault.Upstream,
            Remedy.Retry,
            $"The endpoint {what}: {cause.GetBaseException().Message}",
            cause
        );
    }

    /// <summary>Throws unless the status and headers promise a whole answer.</summary>
    /// <param name="query">What was asked, which several engines repeat before they say what went wrong.</param>
    internal static async Task ThrowIfRefusedAsync(
        HttpResponseMessage response,
        TimeProvider clock,
        CancellationToken cancellation,
        string query = ""
    )
    {
        if (response.StatusCode == HttpStatusCode.PartialContent || response.Header("X-SQL-State") == "S1TAT")
        {
            throw TimedOut("it sent only the rows that it had found so far.");
        }

        if (response.StatusCode != HttpStatusCode.OK)
        {
            throw await RefusalAsync(response, query, clock, cancellation);
        }

        if (IsPage(response))
        {
            throw new EndpointFailure(
                Fault.Upstream,
                Remedy.None,
                "The endpoint sent a web page, such as a login page, and no results."
            )
            {
                IsWebPage = true,
            };
        }
    }

    internal static string Quote(string words) =>
        TermSyntax.Quote(words[..Math.Min(words.Length, LongestQuote)]);

    private static async Task<EndpointFailure> RefusalAsync(
        HttpResponseMessage response,
        string query,
        TimeProvider clock,
        CancellationToken cancellation
    )
    {
        // A refusal of credentials may repeat them.
        var status = (int)response.StatusCode;
        var error = status is 401 or 403 or 407
            ? ErrorText.None
            : await ErrorText.ReadAsync(response, query, cancellation);
        var wait = WaitOf(response, clock);
        var (fault, remedy) = Diagnosis.Of(status, error.Words, asksToWait: wait is not null);
        return new EndpointFailure(
            fault,
            remedy,
            $"The endpoint answered {status}.{Detail(response, error.Words)}"
        )
        {
            UpstreamStatus = status,
            RetryAfter = wait,
            Challenges = ChallengesOf(response),
            IsEngineError = status == 500 && (error.IsException || EngineSigns.NamedBy(response) is not null),
        };
    }

    private static string Detail(HttpResponseMessage response, string words)
    {
        if ((int)response.StatusCode is >= 300 and < 400)
        {
            var target = RedirectOf(response) is { } url ? $", {url}" : "";
            return $" Redirects are not followed: give the endpoint's final URL{target}.";
        }

        return IsPage(response) || words.Length == 0 ? "" : $" It said: {Quote(words)}";
    }

    /// <summary>The new URL without its credentials and parameters, which may be secret.</summary>
    private static string? RedirectOf(HttpResponseMessage response)
    {
        var location = response.Headers.Location;
        if (location is { IsAbsoluteUri: false } && response.RequestMessage?.RequestUri is { } asked)
        {
            location = new Uri(new Uri(asked.OriginalString), location);
        }

        return location is { IsAbsoluteUri: true }
            ? location.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped)
            : null;
    }

    private static TimeSpan? WaitOf(HttpResponseMessage response, TimeProvider clock) =>
        response.Headers.RetryAfter is { } header ? header.Delta ?? (header.Date - clock.GetUtcNow()) : null;

    private static string[] ChallengesOf(HttpResponseMessage response) =>
        response.Headers.NonValidated.TryGetValues("WWW-Authenticate", out var challenges)
            ? [.. challenges]
            : [];

    private static bool IsPage(HttpResponseMessage response) =>
        response.Content.Headers.ContentType?.MediaType is "text/html" or "application/xhtml+xml";
}
