using Microsoft.Net.Http.Headers;
using Portolan.Proxy.Data;
using Portolan.Proxy.Transport;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>Turns the links by which the endpoint names itself into the proxy's, since clients may not be able to reach it.</summary>
internal sealed class UpstreamLinks(SourceSettings source, GatewaySettings settings)
{
    private static readonly string[] LinkHeaders = [HeaderNames.Location, HeaderNames.ContentLocation];

    private readonly Uri[] _endpoints =
    [
        .. source.Upstreams.Append(settings.UpdateUrl).OfType<string>().Select(url => new Uri(url)),
    ];

    /// <summary>Rewrites the headers that have been copied into the response.</summary>
    public static void Rewrite(HttpContext context)
    {
        var headers = context.Response.Headers;
        foreach (var name in LinkHeaders)
        {
            if (headers.TryGetValue(name, out var link))
            {
                var links = context.RequestServices.GetRequiredService<UpstreamLinks>();
                headers[name] = links.ThroughProxy(link.ToString(), context.Request);
            }
        }
    }

    private string ThroughProxy(string link, HttpRequest request)
    {
        var isPath = link.StartsWith('/') && !link.StartsWith("//", StringComparison.Ordinal);
        if (isPath)
        {
            return request.PathBase + ProxyPathOf(link);
        }

        foreach (var origin in _endpoints.Select(endpoint => endpoint.Origin()))
        {
            if (link.StartsWith(origin + '/', StringComparison.OrdinalIgnoreCase))
            {
                return $"{request.Scheme}://{request.Host}{request.PathBase}{ProxyPathOf(link[origin.Length..])}";
            }
        }

        return link;
    }

    /// <summary>The endpoint's own path is the proxy's <c>/sparql</c>, and a forwarded one is the same on both.</summary>
    private string ProxyPathOf(string target)
    {
        var parts = target.Split('?', 2);
        var path = parts[0];
        var isForwarded = settings.ForwardedPaths.Any(prefix =>
            new PathString(path).StartsWithSegments(prefix.TrimEnd('/'), StringComparison.Ordinal)
        );
        var endpoint = Array.Find(_endpoints, candidate => candidate.AbsolutePath == path);
        if (isForwarded || endpoint is null)
        {
            return target;
        }

        // The parameters of the operator's URL are added to every request, and may hold a key.
        var operators = endpoint.Query.TrimStart('?').Split('&');
        var fields = parts
            .Skip(1)
            .SelectMany(query => query.Split('&'))
            .Where(field => !operators.Contains(field))
            .ToList();
        return fields.Count == 0 ? "/sparql" : $"/sparql?{string.Join('&', fields)}";
    }
}
