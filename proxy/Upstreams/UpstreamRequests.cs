namespace Portolan.Proxy.Upstreams;

internal static class UpstreamRequests
{
    private static readonly HttpRequestOptionsKey<bool> WriteKey = new("Portolan.Write");

    /// <summary>Marks a request that may change the store. It is sent once, to the URL that it names.</summary>
    public static void MarkAsWrite(this HttpRequestMessage request) => request.Options.Set(WriteKey, true);

    public static bool IsWrite(this HttpRequestMessage request) =>
        request.Options.TryGetValue(WriteKey, out _);

    /// <summary>A URL whose path and query are sent as they are written.</summary>
    public static Uri Verbatim(string url) =>
        new(url, new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true });
}
