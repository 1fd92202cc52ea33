using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using Portolan.Testing;

namespace Portolan.Benchmarks;

/// <summary>An engine behind a relay that adds a delay to each request, with the published proxy before it.</summary>
internal sealed class Distant(Relay relay, ProxyProcess proxy, string graph) : IAsyncDisposable
{
    public const int Connections = 4;

    private static readonly ParallelOptions AllConnections = new() { MaxDegreeOfParallelism = Connections };

    private readonly HttpClient _client = new() { Timeout = TimeSpan.FromMinutes(5) };

    public Relay Relay => relay;

    public ProxyProcess Proxy => proxy;

    public static ProcessStartInfo Published => new(Repository.PathOf("artifacts/published/portolan"));

    public static async Task<Distant> StartAsync(
        EngineKind kind,
        int delay = 50,
        string? graph = null,
        params string[] flags
    )
    {
        var engine = await Engines.GetAsync(kind);
        var relay = await Relay.StartAsync(engine.SparqlUrl);
        relay.Delay = TimeSpan.FromMilliseconds(delay);
        graph ??= await engine.WordNetAsync();
        return new Distant(
            relay,
            await ProxyProcess.StartAsync(
                Published,
                ["--upstream", relay.SparqlUrl, "--allow-updates", .. flags]
            ),
            graph
        );
    }

    /// <summary>Empties the proxy's caches, in memory and on disk.</summary>
    public async Task ForgetAsync()
    {
        await Http.TextAsync(
            await proxy.PostAsync("/sparql", ("update", "CLEAR SILENT GRAPH <urn:test:none>"))
        );
        relay.Reset();
    }

    /// <summary>The bytes of the proxy's answer in JSON.</summary>
    public async Task<byte[]> AskAsync(string route, params (string, string)[] parameters)
    {
        using var body = new MemoryStream();
        await AskAsync(body, route, parameters);
        return body.ToArray();
    }

    /// <summary>The same into a buffer that is used again, so that making room for a large answer is not timed with it.</summary>
    public async Task AskAsync(MemoryStream body, string route, params (string, string)[] parameters)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, route);
        request.Content = Http.Form([
            .. parameters,
            ("default-graph-uri", graph),
            ("format", "json"),
            .. route == "/sparql" ? [] : new[] { ("timeout", "300") },
        ]);
        using var response = await proxy.Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        if (!response.IsSuccessStatusCode)
        {
            throw new HttpRequestException(await response.Content.ReadAsStringAsync());
        }

        body.Position = 0;
        await response.Content.CopyToAsync(body);
        body.SetLength(body.Position);
    }

    /// <summary>A baseline's query, straight to the relay, with its rows in JSON.</summary>
    public async Task<string[][]> SelectAsync(string query, params string[] variables)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, relay.SparqlUrl)
        {
            Content = Http.Form([("query", query), ("default-graph-uri", graph)]),
        };
        request.Headers.Accept.ParseAdd(Http.JsonResults);
        using var response = (await _client.SendAsync(request)).EnsureSuccessStatusCode();
        using var json = await JsonDocument.ParseAsync(await response.Content.ReadAsStreamAsync());
        return
        [
            .. json
                .RootElement.GetProperty("results")
                .GetProperty("bindings")
                .EnumerateArray()
                .Select(row =>
                    Array.ConvertAll(variables, name =>
                        row.GetProperty(name).GetProperty("value").GetString()!
                    )
                ),
        ];
    }

    /// <summary>The bytes of the engine's own reply, whatever its status.</summary>
    public async Task<byte[]> AskEngineAsync(string query, string accept)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, relay.SparqlUrl)
        {
            Content = Http.Form([("query", query), ("default-graph-uri", graph)]),
        };
        request.Headers.Accept.ParseAdd(accept);
        using var response = await _client.SendAsync(request);
        return await response.Content.ReadAsByteArrayAsync();
    }

    /// <summary>The time of the proxy's queries without the proxy. Each round needs the replies of the one before.</summary>
    public Task<double> ReplayAsync(params IEnumerable<IReadOnlyList<RelayedRequest>> rounds) =>
        Report.MedianAsync(async () =>
        {
            foreach (var round in rounds)
            {
                await Parallel.ForEachAsync(round, AllConnections, async (request, _) =>
                    await relay.ReplayAsync(request)
                );
            }
        });

    /// <summary>Does the work for each item, on as many connections as the proxy has.</summary>
    public static async Task<List<TResult>> EachAsync<T, TResult>(
        IEnumerable<T> items,
        Func<T, Task<TResult[]>> work
    )
    {
        var results = new ConcurrentQueue<TResult[]>();
        await Parallel.ForEachAsync(items, AllConnections, async (item, _) =>
            results.Enqueue(await work(item))
        );
        return [.. results.SelectMany(part => part)];
    }

    public async ValueTask DisposeAsync()
    {
        _client.Dispose();
        await proxy.DisposeAsync();
        await relay.DisposeAsync();
    }
}
