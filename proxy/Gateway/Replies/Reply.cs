using Microsoft.Net.Http.Headers;

namespace Portolan.Proxy.Gateway;

/// <summary>A reply in memory, as it is held back, shared among waiting clients and cached.</summary>
internal sealed class Reply(int status, List<KeyValuePair<string, string>> headers, ReadOnlyMemory<byte> body)
{
    public const string CompleteHeader = "Portolan-Complete";
    public const string EvaluatedHeader = "Portolan-Evaluated";

    public int Status { get; } = status;

    public List<KeyValuePair<string, string>> Headers { get; } = headers;

    public ReadOnlyMemory<byte> Body { get; } = body;

    /// <summary>Whether <see cref="Body"/> is only the start of a reply too large to keep.</summary>
    public bool IsTruncated { get; init; }

    /// <summary>Whether it is proved to be a whole answer, which a later query may be given.</summary>
    public bool IsReusable { get; init; }

    public ReplyFailure Failure { get; init; }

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
