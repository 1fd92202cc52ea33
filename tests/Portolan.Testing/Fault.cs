using System.Net;
using System.Text;

namespace Portolan.Testing;

/// <summary>One of the ways in which real endpoints, and what stands before them, spoil a reply.</summary>
/// <param name="Reply">Makes the reply, given the means to get the endpoint's own.</param>
public sealed record Fault(
    Func<Func<Task<HttpResponseMessage>>, CancellationToken, Task<HttpResponseMessage>> Reply
)
{
    public static Fault Unavailable { get; } = Status(503, "Service unavailable");

    /// <summary>The 200 of a single sign-on gateway whose session has ended.</summary>
    public static Fault LoginPage { get; } =
        Status(200, "<!DOCTYPE html>\n<html><body><form>Please sign in</form></body></html>\n", "text/html");

    /// <summary>The connection closes with no reply.</summary>
    public static Fault Drop { get; } = new((_, _) => throw new HttpRequestException("Dropped."));

    /// <summary>No reply, until the client gives up.</summary>
    public static Fault Hang { get; } = HoldUntil(new TaskCompletionSource().Task);

    /// <summary>The connection closes after half of the promised bytes.</summary>
    public static Fault HalfReply { get; } =
        Edit(
            (response, body) =>
            {
                var half = Encoding
                    .UTF8.GetString(Encoding.UTF8.GetBytes(body).AsSpan(0, body.Length / 2))
                    .TrimEnd('\uFFFD');
                response.Content.Headers.ContentLength = Encoding.UTF8.GetByteCount(body);
                return half;
            }
        );

    /// <summary>Half of the body, in a reply that HTTP takes for whole.</summary>
    public static Fault SilentHalfReply { get; } = Edit((_, body) => body[..(body.Length / 2)]);

    /// <summary>Half of the lines and then an error message, all under a 200, as from Fuseki or Blazegraph.</summary>
    public static Fault ErrorAfter200 { get; } =
        Edit(
            (_, body) =>
                body[..(body.LastIndexOf('\n', body.Length / 2) + 1)]
                + "## Query cancelled due to timeout during execution ##\n"
        );

    /// <summary>Virtuoso's answer when time runs out: half of the rows, well formed, and a header.</summary>
    public static Fault Anytime { get; } =
        Edit(
            (response, body) =>
            {
                response.Headers.Add("X-SQL-State", "S1TAT");
                response.Headers.Add(
                    "X-SQL-Message",
                    "RC...: Returning incomplete results, query interrupted by result timeout."
                );
                return ResultRows.Keep(body, response.Content.Headers.ContentType?.MediaType, rows =>
                    rows / 2
                );
            }
        );

    /// <summary>Keeps the first rows of a table in CSV, TSV, JSON or XML, and gives no sign of it.</summary>
    public static Fault RowCap(int rows) =>
        Edit(
            (response, body) =>
            {
                response.Headers.Remove("X-SPARQL-MaxRows");
                return ResultRows.Keep(body, response.Content.Headers.ContentType?.MediaType, _ => rows);
            }
        );

    public static Fault TooManyRequests(int retryAfterSeconds = 1) =>
        new(
            (_, _) =>
            {
                var response = new HttpResponseMessage(HttpStatusCode.TooManyRequests)
                {
                    Content = new StringContent("Slow down"),
                };
                response.Headers.RetryAfter = new(TimeSpan.FromSeconds(retryAfterSeconds));
                return Task.FromResult(response);
            }
        );

    /// <summary>This reply instead of the endpoint's, which is not asked.</summary>
    public static Fault Status(int status, string body = "", string mediaType = "text/plain") =>
        new(
            (_, _) =>
                Task.FromResult(
                    new HttpResponseMessage((HttpStatusCode)status)
                    {
                        Content = new StringContent(body, null, mediaType),
                    }
                )
        );

    /// <summary>Keeps the request waiting until the test lets it go, so that no test needs a clock.</summary>
    public static Fault HoldUntil(Task release) =>
        new(
            async (forward, cancellation) =>
            {
                await release.WaitAsync(cancellation);
                return await forward();
            }
        );

    /// <summary>Changes the headers of the endpoint's reply and gives it another body. An error passes as it is.</summary>
    public static Fault Edit(Func<HttpResponseMessage, string, string> edit) =>
        new(
            async (forward, cancellation) =>
            {
                var response = await forward();
                if (response.IsSuccessStatusCode)
                {
                    using var original = response.Content;
                    var body = await original.ReadAsStringAsync(cancellation);
                    original.Headers.ContentLength = null;
                    response.Content = new StringContent(edit(response, body), original.Headers.ContentType);
                    response.Content.Headers.ContentLength = original.Headers.ContentLength;
                }

                return response;
            }
        );
}
