using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Server.Access;
using Portolan.Proxy.Transport;

namespace Portolan.Proxy.Server.Hosting;

/// <summary>Tells browsers and shared caches, on every response, whom it is for. It has the last word on these headers.</summary>
internal sealed class ResponsePolicy
{
    // By these, an endpoint could still tell a CDN to keep what Cache-Control calls private.
    private static readonly string[] SharedCacheHeaders =
    [
        "CDN-Cache-Control",
        "Surrogate-Control",
        "X-Accel-Expires",
        "Expires",
    ];

    private readonly RequestDelegate _next;
    private readonly OriginPolicy _origins;
    private readonly string _vary;
    private readonly Func<object, Task> _apply;

    public ResponsePolicy(
        RequestDelegate next,
        OriginPolicy origins,
        HostSettings host,
        AccessSettings access,
        GatewaySettings gateway,
        CredentialSettings upstream
    )
    {
        _next = next;
        _origins = origins;
        _apply = context => Apply((HttpContext)context);

        List<string> selecting = [.. gateway.ForwardedHeaders];
        if (access.ChecksCredentials || !upstream.SetsAuthorization)
        {
            selecting.Add(HeaderNames.Authorization);
        }

        if (access.ChecksCredentials)
        {
            selecting.Add(Authenticator.KeyHeader);
        }

        if (!host.AllowsAnyOrigin)
        {
            selecting.Add(HeaderNames.Origin);
        }

        _vary = string.Join(", ", selecting);
    }

    public Task InvokeAsync(HttpContext context)
    {
        context.Response.OnStarting(_apply, context);
        return _next(context);
    }

    private static void KeepPrivate(IHeaderDictionary headers)
    {
        var control = headers.CacheControl.ToString();
        var isKeptFromSharedCaches =
            control == "no-store" || control.StartsWith("private,", StringComparison.Ordinal);
        if (!isKeptFromSharedCaches || control.Contains("public", StringComparison.OrdinalIgnoreCase))
        {
            var forbidsStoring = control.Contains("no-store", StringComparison.OrdinalIgnoreCase);
            headers.CacheControl = forbidsStoring ? "private, no-store" : "private, no-cache";
        }

        Array.ForEach(SharedCacheHeaders, name => headers.Remove(name));
    }

    /// <summary>
    /// A query can have its answer written as a script, which any page may load, or as a page, whose scripts would run in the
    /// proxy's origin.
    /// </summary>
    private static void Disarm(HttpResponse response)
    {
        var type = response.ContentType ?? "";
        if (type.Split(';')[0].Contains("script", StringComparison.OrdinalIgnoreCase))
        {
            response.ContentType = "text/plain; charset=utf-8";
        }

        response.Headers.Append(HeaderNames.ContentSecurityPolicy, "sandbox allow-downloads allow-popups");
    }

    private Task Apply(HttpContext context)
    {
        var headers = context.Response.Headers;
        if (!OriginPolicy.IsAdmittedScript(context))
        {
            headers.XContentTypeOptions = "nosniff";
        }

        // Routes without a caller, such as the explorer's files, are the same for everyone.
        if (context.Features.Get<Caller>() is not { } caller)
        {
            return Task.CompletedTask;
        }

        if (_vary.Length > 0)
        {
            headers.Vary = StringValues.IsNullOrEmpty(headers.Vary) ? _vary : $"{headers.Vary}, {_vary}";
        }

        if (caller.Identity.Length > 0)
        {
            KeepPrivate(headers);
        }

        if (!_origins.IsPublic(caller) && headers.ContainsKey(Reply.EvaluatedHeader))
        {
            Disarm(context.Response);
        }

        return Task.CompletedTask;
    }
}
