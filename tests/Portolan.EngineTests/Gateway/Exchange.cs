using Portolan.Testing;

namespace Portolan.EngineTests.Gateway;

/// <summary>A response that has been read to its end.</summary>
internal sealed record Exchange(int Status, IReadOnlyDictionary<string, string> Headers, byte[] Content)
{
    public string Body => System.Text.Encoding.UTF8.GetString(Content);

    /// <summary>A header's value, or empty.</summary>
    public string this[string name] => Headers.GetValueOrDefault(name, "");
}

internal static class Exchanges
{
    public const string Ask = "GET /sparql?query=ASK{}";
    public const string Update = "POST /sparql update=CLEAR+SILENT+GRAPH+<urn:x:none>";

    private static readonly HttpClient Client = new(new SocketsHttpHandler { AllowAutoRedirect = false });

    /// <param name="line">The method, the target and perhaps a form, with a space between them.</param>
    /// <param name="headers">Each as <c>Name: value</c>.</param>
    public static async Task<Exchange> AskAsync(this RunningProxy proxy, string line, params string[] headers)
    {
        var parts = line.Split(' ', 3);
        using var request = new HttpRequestMessage(new(parts[0]), new Uri(new Uri(proxy.Url), parts[1]));
        if (parts is [_, _, var form])
        {
            request.Content = new StringContent(form, null, "application/x-www-form-urlencoded");
        }

        foreach (var header in headers.Select(header => header.Split(": ", 2)))
        {
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        }

        using var response = await Client.SendAsync(request);
        var received = response
            .Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
            .ToDictionary(
                header => header.Key,
                header => header.Value.ToString(),
                StringComparer.OrdinalIgnoreCase
            );
        return new((int)response.StatusCode, received, await response.Content.ReadAsByteArrayAsync());
    }

    public static async Task<int> StatusOfAsync(
        this RunningProxy proxy,
        string line,
        params string[] headers
    ) => (await proxy.AskAsync(line, headers)).Status;
}
