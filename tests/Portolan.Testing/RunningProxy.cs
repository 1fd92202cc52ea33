using System.Text.Json;

namespace Portolan.Testing;

/// <summary>A proxy on a loopback port, as its clients see it.</summary>
public abstract class RunningProxy(string url, ScratchFolder cache) : IAsyncDisposable
{
    /// <summary>Such as <c>http://127.0.0.1:40123</c>, with no slash at the end.</summary>
    public string Url { get; } = url;

    public HttpClient Client { get; } = new() { BaseAddress = new(url), Timeout = TimeSpan.FromMinutes(5) };

    /// <summary>The route with the parameters as its query string.</summary>
    public static string Target(string route, params (string Name, string Value)[] parameters) =>
        parameters.Length == 0
            ? route
            : $"{route}?{string.Join('&', parameters.Select(pair => $"{pair.Name}={Uri.EscapeDataString(pair.Value)}"))}";

    public Task<HttpResponseMessage> GetAsync(
        string route,
        params (string Name, string Value)[] parameters
    ) => Client.GetAsync(Target(route, parameters));

    /// <summary>Posts the parameters as a form.</summary>
    public Task<HttpResponseMessage> PostAsync(
        string route,
        params (string Name, string Value)[] parameters
    ) => Client.PostAsync(route, Http.Form(parameters));

    /// <summary>The body of a request that must succeed.</summary>
    public async Task<string> GetTextAsync(string route, params (string Name, string Value)[] parameters) =>
        await Http.TextAsync(await GetAsync(route, parameters));

    /// <summary>The body of a request that accepts JSON and must succeed.</summary>
    public async Task<JsonElement> GetJsonAsync(string route, params (string Name, string Value)[] parameters)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, Target(route, parameters));
        request.Headers.Accept.ParseAdd(
            route.EndsWith("sparql", StringComparison.Ordinal) ? Http.JsonResults : "application/json"
        );
        return JsonElement.Parse(
            await Http.TextAsync(await Client.SendAsync(request)),
            new() { MaxDepth = 1024 }
        );
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await StopAsync();
        cache.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>A catalogue is built in the background, which would disturb the tests that count requests.</summary>
    protected static string[] WithDefaults(string[] flags) =>
        flags.Contains("--catalog") ? flags : ["--catalog", "off", .. flags];

    protected abstract ValueTask StopAsync();
}
