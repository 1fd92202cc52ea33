using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.EngineTests.Harness;

/// <summary>A proxy before one graph: in a file, or in an engine behind a relay.</summary>
internal sealed class ServedGraph(ProxyHost proxy, Relay? relay, string? graph, ScratchFolder? folder)
    : IAsyncDisposable
{
    /// <summary>A file, and the two engines that every feature is tested on, and any that a contributor has given.</summary>
    public static TheoryData<EngineKind?> Sources =>
        new((EngineKind?[])[null, EngineKind.Virtuoso, EngineKind.Jena, .. Engines.Given]);

    public ProxyHost Proxy => proxy;

    public Relay Relay => relay!;

    public (string Name, string Value)[] Dataset => graph is null ? [] : [("default-graph-uri", graph)];

    /// <param name="kind">Null for a file.</param>
    public static async Task<ServedGraph> StartAsync(EngineKind? kind, string triples, params string[] flags)
    {
        if (kind is null)
        {
            var folder = new ScratchFolder();
            return new(
                await ProxyHost.StartAsync(["--data", folder.Write("graph.ttl", triples), .. flags]),
                null,
                null,
                folder
            );
        }

        var engine = await Engines.GetAsync(kind.Value);
        return await OverAsync(engine, await engine.LoadAsync(triples), flags);
    }

    public static async Task<ServedGraph> OverAsync(TestEngine engine, string graph, params string[] flags)
    {
        var relay = await Relay.StartAsync(engine.SparqlUrl);
        return new(
            await ProxyHost.StartAsync(["--upstream", relay.SparqlUrl, "--crawl-rate", "0", .. flags]),
            relay,
            graph,
            null
        );
    }

    public async Task<GraphAnswer> AskAsync(string route, params (string Name, string Value)[] parameters) =>
        new(await proxy.GetJsonAsync(route, [.. Dataset, .. parameters]));

    public Task<HttpResponseMessage> GetAsync(
        string route,
        params (string Name, string Value)[] parameters
    ) => proxy.GetAsync(route, [.. Dataset, .. parameters]);

    public async ValueTask DisposeAsync()
    {
        await proxy.DisposeAsync();
        await (relay?.DisposeAsync() ?? default);
        folder?.Dispose();
    }
}
