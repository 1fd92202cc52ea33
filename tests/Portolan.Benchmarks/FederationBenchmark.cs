using System.Text.Json;
using Portolan.Testing;

namespace Portolan.Benchmarks;

/// <summary>Three endpoints at 50 ms as one graph, against the slowest of them alone.</summary>
internal static class FederationBenchmark
{
    private const int Frontier = 200;

    private static readonly EngineKind[] Kinds = [EngineKind.Virtuoso, EngineKind.Jena, EngineKind.Oxigraph];

    [Benchmark("sources")]
    public static async Task RunAsync()
    {
        List<Relay> relays = [];
        List<string> flags = ["--cache-ttl", "0"];
        foreach (var kind in Kinds)
        {
            var engine = await Engines.GetAsync(kind);
            var relay = await Relay.StartAsync(engine.SparqlUrl);
            relay.Delay = TimeSpan.FromMilliseconds(50);
            relays.Add(relay);
            flags.AddRange(
                "--source",
                $"{kind}={relay.SparqlUrl}?default-graph-uri={await engine.LoadAsync(Triples(kind))}"
            );
        }

        await using (var proxy = await ProxyProcess.StartAsync([.. flags]))
        {
            await CompareAsync(proxy, $"One step from {Frontier} nodes", "<urn:p>", seeds: Frontier);
            await CompareAsync(proxy, "A chain of six steps", "<urn:next>{6}", seeds: 1);
        }

        foreach (var relay in relays)
        {
            await relay.DisposeAsync();
        }
    }

    /// <summary>Each source has a link of its own from every node, and the links that all have.</summary>
    private static IEnumerable<string> Triples(EngineKind kind) =>
        Enumerable
            .Range(0, Frontier)
            .Select(node =>
                $"<urn:n:{node}> <urn:p> <urn:{kind}:{node}>, <urn:shared:{node}> ; <urn:next> <urn:n:{node + 1}> ."
            );

    private static async Task CompareAsync(ProxyProcess proxy, string work, string expression, int seeds)
    {
        var slowest = 0.0;
        HashSet<string> edges = [];
        foreach (var kind in Kinds)
        {
            slowest = Math.Max(
                slowest,
                await Report.MedianAsync(() => AskAsync(kind), runs: 15, warmUps: 20)
            );
            edges.UnionWith(await AskAsync(kind));
        }

        var together = await Report.MedianAsync(() => AskAsync(Kinds), runs: 15, warmUps: 20);
        Report.Agree((await AskAsync(Kinds)).Length, edges.Count);
        Report.Row(
            $"{work}, three sources at 50 ms",
            $"{together:G3} s",
            $"the slowest alone, {slowest:G3} s",
            together / slowest,
            atMost: 1.3
        );

        async Task<string[]> AskAsync(params EngineKind[] sources)
        {
            (string, string)[] request =
            [
                .. Enumerable.Range(0, seeds).Select(node => ("seed", $"<urn:n:{node}>")),
                .. sources.Select(kind => ("source", $"{kind}")),
                ("expr", expression),
                ("format", "json"),
            ];
            var answer = JsonElement.Parse(await Http.TextAsync(await proxy.PostAsync("/region", request)));
            return
            [
                .. answer
                    .GetProperty("edges")
                    .EnumerateArray()
                    .Select(edge => $"{edge.GetProperty("source")} {edge.GetProperty("target")}"),
            ];
        }
    }
}
