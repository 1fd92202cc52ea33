using Microsoft.Net.Http.Headers;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>A reply in memory, as it is held back, shared among waiting clients and cached.</summary>
internal sealed class Reply(int status, List<KeyValuePair<string, string>> headers, ReadOnlyMemory<byte> body)
{
    public const string CompleteHeader = "Portolan-Complete";
    public const string EvaluatedHeader = "Portolan-Evaluated";
    public const string ByEndpoint = "endpoint";

    public int Status { get; } = status;

    public List<KeyValuePair<string, string>> Headers { get; } = headers;

    public ReadOnlyMemory<byte> Body { get; } = body;

    /// <summary>Whether <see cref="Body"/> is only the start of a reply too large to keep.</summary>
    public bool IsTruncated { get; init; }

    /// <summary>Whether it is proved to be a whole answer, which a later query may be given.</summary>
    public bool IsReusable { get; init; }

    public ReplyFailure Failure { get; init; }

    /// <summary>How long it had been in caches beyond the proxy when it came.</summary>
    public TimeSpan Age { get; init; }

    /// <summary>The age up to which the endpoint lets it be reused, if the endpoint says so and is obeyed.</summary>
    public TimeSpan? Lifetime { get; init; }

    /// <summary>Whether clients that sent the same query meanwhile may have it. A Digest challenge is for one client.</summary>
    public bool MayBeShared => !IsTruncated && Status != StatusCodes.Status401Unauthorized;

    public string? this[string name] => Headers.Find(name);

    public Task WriteAsync(HttpContext context)
    {
        var response = context.Response;
        ReplyHeaders.Write(Headers, context);
        if (IsKnownTo(context.Request))
        {
            response.StatusCode = StatusCodes.Status304NotModified;
            response.ContentType = null;
            return Task.CompletedTask;
        }

        response.StatusCode = Status;
        if (Body.IsEmpty)
        {
            return Task.CompletedTask;
        }

        response.ContentLength = Body.Length;
        return response.Body.WriteAsync(Body, context.RequestAborted).AsTask();
    }

    private bool IsKnownTo(HttpRequest request) =>
        request.Headers.IfNoneMatch.Count > 0
        && !HttpMethods.IsPost(request.Method)
        && this[HeaderNames.ETag] is { } own
        && request
            .GetTypedHeaders()
            .IfNoneMatch.Any(known => known.Tag == own || known.Equals(EntityTagHeaderValue.Any));
}
