using Portolan.Graphs;
using Portolan.Proxy.Access;
using Portolan.Proxy.Upstreams;
using Yarp.ReverseProxy.Forwarder;

namespace Portolan.Proxy.Gateway;

/// <summary>Passes the paths that <c>--forward</c> names, such as a Graph Store's. Nothing on them is cached.</summary>
internal sealed class PathForwarder(Forwarder forwarder, SparqlRequestReader reader, UpdateGuard guard)
{
    /// <summary>
    /// Whether every server reads the path alike. Kestrel has resolved its dot segments, but others know more spellings.
    /// </summary>
    public static bool IsPlain(string path) =>
        !path.AsSpan().ContainsAny("%\\;")
        && !path.Contains("//", StringComparison.Ordinal)
        && !path.Split('/').Contains("..");

    public async Task ServeAsync(HttpContext context, string prefix)
    {
        // Routes match in any case, and the endpoint's server may have another path in another case.
        if (
            !context.Request.Path.StartsWithSegments(prefix, StringComparison.Ordinal)
            || !IsPlain(context.Request.Path.Value!)
        )
        {
            throw new PortolanException(Fault.NotFound, "This path is not forwarded.");
        }

        var write = FindWrite(context.Request);
        if (write is not null)
        {
            UpdateGuard.Admit(Caller.Of(context), write);
        }

        await forwarder.SendAsync(
            context,
            PathTransformer.Instance,
            write is null ? forwarder.SendUpstreamAsync : WriteAsync
        );
    }

    private async Task<HttpResponseMessage> WriteAsync(
        HttpRequestMessage message,
        CancellationToken cancellation
    )
    {
        try
        {
            message.MarkAsWrite();
            return await forwarder.SendUpstreamAsync(message, cancellation);
        }
        finally
        {
            await guard.ForgetAsync();
        }
    }

    // The path may lead to a SPARQL endpoint, so what reads as a query there is guarded as it is on /sparql.
    private string? FindWrite(HttpRequest request)
    {
        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method))
        {
            return $"the method {request.Method}";
        }

        if (request.ContentLength > 0 || request.Headers.TransferEncoding.Count > 0)
        {
            return "a body";
        }

        if (request.QueryString.Value?.Contains(';', StringComparison.Ordinal) == true)
        {
            throw PortolanException.BadRequest(
                "Write a semicolon in the query string as %3B: some servers split parameters at it."
            );
        }

        var fields = FormFields.Of(request.QueryString);
        return fields
            .Where(SparqlRequestReader.IsText)
            .Select(text => reader.Classify(text).Write)
            .FirstOrDefault(write => write is not null)
            ?? ParameterGuard.FindWrite(fields);
    }

    private sealed class PathTransformer : HttpTransformer
    {
        public static PathTransformer Instance { get; } = new();

        public override async ValueTask TransformRequestAsync(
            HttpContext httpContext,
            HttpRequestMessage proxyRequest,
            string destinationPrefix,
            CancellationToken cancellationToken
        )
        {
            await base.TransformRequestAsync(httpContext, proxyRequest, destinationPrefix, cancellationToken);
            foreach (
                var name in proxyRequest
                    .Headers.NonValidated.Select(header => header.Key)
                    .Where(IsWithheld)
                    .ToList()
            )
            {
                proxyRequest.Headers.Remove(name);
            }

            if (Caller.Of(httpContext).UpstreamCredentials is { } credentials)
            {
                proxyRequest.Headers.TryAddWithoutValidation("Authorization", credentials);
            }
        }

        public override async ValueTask<bool> TransformResponseAsync(
            HttpContext httpContext,
            HttpResponseMessage? proxyResponse,
            CancellationToken cancellationToken
        )
        {
            await base.TransformResponseAsync(httpContext, proxyResponse, cancellationToken);
            foreach (
                var name in httpContext.Response.Headers.Keys.Where(ReplyHeaders.IsTheProxysOwn).ToList()
            )
            {
                httpContext.Response.Headers.Remove(name);
            }

            return true;
        }

        // Only what describes the wanted representation passes. Others can stand for credentials, or for another method or path.
        private static bool IsWithheld(string name) =>
            !name.StartsWith("Accept", StringComparison.OrdinalIgnoreCase)
            && !name.StartsWith("If-", StringComparison.OrdinalIgnoreCase)
            && name is not ("Range" or "Cache-Control");
    }
}
