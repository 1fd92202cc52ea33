using System.Net.Http.Headers;
using System.Text;
using Portolan.Graphs;

namespace Portolan.Sources.Endpoints;

/// <summary>The ways in which the SPARQL protocol carries a query.</summary>
internal enum QueryMethod
{
    /// <summary>A form, which is the first choice because Virtuoso hangs on a direct POST and cuts long request lines.</summary>
    Form,

    /// <summary>A form that holds the parameters of the endpoint's URL too. QLever refuses them in the URL.</summary>
    FormAlone,
    DirectPost,
    Get,
}

/// <summary>How an endpoint wants to be asked.</summary>
/// <param name="Results">The media type of the results to ask for.</param>
internal sealed record Protocol(QueryMethod Method, string Results)
{
    public const string JsonResults = "application/sparql-results+json";
    public const string XmlResults = "application/sparql-results+xml";

    private const string FormType = "application/x-www-form-urlencoded";
    private const string QueryType = "application/sparql-query";

    private static readonly UriCreationOptions Verbatim = new()
    {
        DangerousDisablePathAndQueryCanonicalization = true,
    };

    public static Protocol Preferred { get; } = new(QueryMethod.Form, JsonResults);

    /// <summary>The request for a query, with all of the visit that selects data.</summary>
    public HttpRequestMessage Request(Uri endpoint, Visit visit, GeneratedQuery query)
    {
        var request = Carry(endpoint, visit, query.Text);
        request.Headers.TryAddWithoutValidation("Accept", query.VendorFormat ?? Results);
        if (visit.Credentials is { } credentials)
        {
            request.Headers.TryAddWithoutValidation("Authorization", credentials);
        }

        foreach (var (name, value) in visit.Forwarded.Headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        if (visit.Refresh)
        {
            request.Headers.CacheControl = new CacheControlHeaderValue { NoCache = true };
        }

        return request;
    }

    /// <summary>The length of the URL that would carry the query in a GET.</summary>
    public static int UrlLength(Uri endpoint, Visit visit, string query) =>
        Url(
            endpoint,
            [.. OwnParameters(endpoint), Field("query", query), .. Context(visit)]
        ).OriginalString.Length;

    private static HttpRequestMessage Post(Uri url, string mediaType, string body)
    {
        var content = new ByteArrayContent(Encoding.UTF8.GetBytes(body));
        content.Headers.ContentType = new MediaTypeHeaderValue(mediaType);
        return new HttpRequestMessage(HttpMethod.Post, url) { Content = content };
    }

    private static Uri Url(Uri endpoint, string[] fields)
    {
        var path = endpoint.GetLeftPart(UriPartial.Path);
        return new Uri(fields.Length == 0 ? path : $"{path}?{string.Join('&', fields)}", Verbatim);
    }

    private static string[] OwnParameters(Uri endpoint) =>
        endpoint.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries);

    private static string[] Context(Visit visit) =>
        [
            .. visit.Dataset.DefaultGraphs.Select(graph => Field("default-graph-uri", graph)),
            .. visit.Dataset.NamedGraphs.Select(graph => Field("named-graph-uri", graph)),
            .. visit.Forwarded.Parameters.Select(parameter => Field(parameter.Key, parameter.Value)),
        ];

    private static string Field(string name, string value) =>
        $"{Uri.EscapeDataString(name)}={Uri.EscapeDataString(value)}";

    private HttpRequestMessage Carry(Uri endpoint, Visit visit, string query)
    {
        var own = OwnParameters(endpoint);
        if (Method == QueryMethod.DirectPost)
        {
            return Post(Url(endpoint, [.. own, .. Context(visit)]), QueryType, query);
        }

        string[] fields = [Field("query", query), .. Context(visit)];
        return Method switch
        {
            QueryMethod.Get => new HttpRequestMessage(HttpMethod.Get, Url(endpoint, [.. own, .. fields])),
            QueryMethod.FormAlone => Post(Url(endpoint, []), FormType, string.Join('&', [.. own, .. fields])),
            _ => Post(endpoint, FormType, string.Join('&', fields)),
        };
    }
}
