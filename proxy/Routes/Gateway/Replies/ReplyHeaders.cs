using System.Collections.Frozen;
using System.Net.Http.Headers;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>Which of the endpoint's headers reach the client.</summary>
internal static class ReplyHeaders
{
    // They describe one connection or one transfer, and a reply may be sent many times.
    private static readonly FrozenSet<string> OfOneTransfer = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "Accept-Ranges",
        "Alt-Svc",
        "Cache-Status",
        "Connection",
        "Content-Length",
        "Date",
        "ETag",
        "Keep-Alive",
        "Last-Modified",
        "Proxy-Authenticate",
        "Proxy-Connection",
        "Strict-Transport-Security",
        "Trailer",
        "Transfer-Encoding",
        "Upgrade",
        "Vary"
    );

    /// <summary>
    /// The proxy has its own policy for other origins, and a cookie would give away its session with the endpoint.
    /// </summary>
    public static bool IsTheProxysOwn(string name) =>
        name.StartsWith("Access-Control-", StringComparison.OrdinalIgnoreCase)
        || name.Equals("Set-Cookie", StringComparison.OrdinalIgnoreCase)
        || name.Equals("Authentication-Info", StringComparison.OrdinalIgnoreCase);

    public static List<KeyValuePair<string, string>> Of(HttpResponseMessage response)
    {
        List<KeyValuePair<string, string>> headers = [];
        AddPassing(headers, response.Headers);
        AddPassing(headers, response.Content.Headers);
        return headers;
    }

    public static void Set(this List<KeyValuePair<string, string>> headers, string name, string value)
    {
        headers.RemoveAll(header => header.Key.Equals(name, StringComparison.OrdinalIgnoreCase));
        headers.Add(new(name, value));
    }

    public static string? Find(this List<KeyValuePair<string, string>> headers, string name)
    {
        foreach (var header in headers)
        {
            if (header.Key.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return header.Value;
            }
        }

        return null;
    }

    public static void Write(List<KeyValuePair<string, string>> headers, HttpContext context)
    {
        var sent = context.Response.Headers;
        foreach (var (name, value) in headers)
        {
            sent[name] = value;
        }

        sent.Vary = "Accept, " + SparqlRequest.EvaluateHeader;
        UpstreamLinks.Rewrite(context);
    }

    private static void AddPassing(List<KeyValuePair<string, string>> headers, HttpHeaders source)
    {
        foreach (var (name, values) in source.NonValidated)
        {
            if (OfOneTransfer.Contains(name) || IsTheProxysOwn(name))
            {
                continue;
            }

            // Virtuoso echoes graph IRIs in headers, and Kestrel sends nothing but ASCII.
            var value = values.ToString();
            if (!value.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            {
                headers.Add(new(name, value));
            }
        }
    }
}
