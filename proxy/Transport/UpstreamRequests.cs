using Microsoft.Net.Http.Headers;

namespace Portolan.Proxy.Transport;

internal static class UpstreamRequests
{
    private const string ProbeQuery = "ASK {}";

    private static readonly HttpRequestOptionsKey<bool> WriteKey = new("Portolan.Write");
    private static readonly HttpRequestOptionsKey<bool> ClientsFormKey = new("Portolan.ClientsForm");

    /// <summary>Marks a request that may change the store. It is sent once, to the URL that it names.</summary>
    public static void MarkAsWrite(this HttpRequestMessage request) => request.Options.Set(WriteKey, true);

    public static bool IsWrite(this HttpRequestMessage request) =>
        request.Options.TryGetValue(WriteKey, out _);

    /// <summary>Marks a form that carries a client's own query or update, for <see cref="FormParameterHandler"/>.</summary>
    public static void MarkAsClientsForm(this HttpRequestMessage request) =>
        request.Options.Set(ClientsFormKey, true);

    public static bool IsClientsForm(this HttpRequestMessage request) =>
        request.Options.TryGetValue(ClientsFormKey, out _);

    public static string? Authorization(this HttpRequestMessage request) =>
        request.Headers.NonValidated.TryGetValues(HeaderNames.Authorization, out var values)
            ? values.ToString()
            : null;

    /// <summary>A URL whose path and query are sent as they are written.</summary>
    public static Uri Verbatim(string url) =>
        new(url, new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true });

    /// <summary>The URL with further fields, which are encoded already.</summary>
    public static Uri WithFields(this Uri url, string fields)
    {
        var separator = url.Query.Length > 0 ? '&' : '?';
        return Verbatim($"{url.GetLeftPart(UriPartial.Query)}{separator}{fields}");
    }

    /// <summary>The scheme, host and port.</summary>
    public static string Origin(this Uri url) => $"{url.Scheme}://{url.Authority}";

    /// <summary>The cheapest query there is, to see whether and how the endpoint answers.</summary>
    public static HttpRequestMessage Probe(HttpMethod method, Uri url)
    {
        var request = new HttpRequestMessage(method, url);
        request.Headers.Accept.ParseAdd(
            "application/sparql-results+json, application/sparql-results+xml;q=0.9"
        );
        if (method == HttpMethod.Get)
        {
            request.RequestUri = url.WithFields("query=" + Uri.EscapeDataString(ProbeQuery));
        }
        else
        {
            request.Content = new FormUrlEncodedContent([new("query", ProbeQuery)]);
        }

        return request;
    }

    /// <summary>Gives the reply another body under the same headers.</summary>
    public static void ReplaceBody(this HttpResponseMessage response, Stream body)
    {
        var content = new StreamContent(body);
        foreach (var (name, values) in response.Content.Headers.NonValidated)
        {
            content.Headers.TryAddWithoutValidation(name, values.ToString());
        }

        response.Content = content;
    }
}
