using Microsoft.Net.Http.Headers;
using Portolan.Graphs;
using Portolan.Proxy.Server.Access;
using Portolan.Proxy.Transport;
using Yarp.ReverseProxy.Forwarder;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>Passes the paths that <c>--forward</c> names, such as a Graph Store's. Nothing on them is cached.</summary>
internal sealed class PathForwarder(
    Forwarder forwarder,
    SparqlRequestReader reader,
    UpdateGuard guard,
    GatewaySettings settings
)
{
    private readonly string? _updateOrigin = settings.UpdateUrl is { } url ? new Uri(url).Origin() : null;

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
        var path = context.Request.Path;
        if (!path.StartsWithSegments(prefix, StringComparison.Ordinal) || !IsPlain(path.Value!))
        {
            throw new PortolanException(Fault.NotFound, "This path is not forwarded.");
        }

        // The path may lead to a SPARQL endpoint, so what reads as a query there is guarded as it is on /sparql.
        var fields = FormFields.Of(context.Request.QueryString);
        var writingParameter = reader.GuardParameters(context, fields);
        var write = FindWrite(context.Request, fields) ?? writingParameter;
        var transformer = new PathTransformer(
            settings,
            isQuery: write is null && fields.Exists(SparqlRequestReader.IsText)
        );
        if (write is null)
        {
            await forwarder.SendAsync(context, transformer, forwarder.SendUpstreamAsync);
            return;
        }

        UpdateGuard.Admit(context, write);
        await forwarder.SendAsync(context, transformer, (message, _) => WriteAsync(message), _updateOrigin);
    }

    private async Task<HttpResponseMessage> WriteAsync(HttpRequestMessage message)
    {
        try
        {
            return await forwarder.WriteAsync(message);
        }
        finally
        {
            await guard.ForgetAsync();
        }
    }

    private string? FindWrite(HttpRequest request, List<KeyValuePair<string, string>> fields)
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

        return fields
            .Where(SparqlRequestReader.IsText)
            .Select(text => reader.Classify(request.HttpContext, text).Write)
            .FirstOrDefault(write => write is not null);
    }

    private sealed class PathTransformer(GatewaySettings settings, bool isQuery) : HttpTransformer
    {
        public override async ValueTask TransformRequestAsync(
            HttpContext httpContext,
            HttpRequestMessage proxyRequest,
            string destinationPrefix,
            CancellationToken cancellationToken
        )
        {
            await base.TransformRequestAsync(httpContext, proxyRequest, destinationPrefix, cancellationToken);
            var names = proxyRequest.Headers.NonValidated.Select(header => header.Key);
            foreach (var name in names.Where(name => !Passes(name)).ToList())
            {
                proxyRequest.Headers.Remove(name);
            }

            if (Caller.Of(httpContext).UpstreamCredentials is { } credentials)
            {
                proxyRequest.Headers.TryAddWithoutValidation(HeaderNames.Authorization, credentials);
            }
        }

        public override async ValueTask<bool> TransformResponseAsync(
            HttpContext httpContext,
            HttpResponseMessage? proxyResponse,
            CancellationToken cancellationToken
        )
        {
            await base.TransformResponseAsync(httpContext, proxyResponse, cancellationToken);
            var headers = httpContext.Response.Headers;
            foreach (var name in headers.Keys.Where(ReplyHeaders.IsTheProxysOwn).ToList())
            {
                headers.Remove(name);
            }

            if (isQuery)
            {
                headers[Reply.EvaluatedHeader] = Reply.ByEndpoint;
            }

            UpstreamLinks.Rewrite(httpContext);
            return true;
        }

        // Other headers can stand for credentials, or for another method or path.
        private bool Passes(string name) =>
            name.StartsWith("Accept", StringComparison.OrdinalIgnoreCase)
            || name.StartsWith("If-", StringComparison.OrdinalIgnoreCase)
            || name is "Range" or "Cache-Control"
            || settings.ForwardedHeaders.Contains(name, StringComparer.OrdinalIgnoreCase);
    }
}
