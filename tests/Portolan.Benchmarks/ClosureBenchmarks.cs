using System.Text.Json;
using Portolan.Testing;

namespace Portolan.Benchmarks;

/// <summary>Closures before Jena, whose own are right and fast, with no delay.</summary>
internal static class ClosureBenchmarks
{
    private const int Nouns = 74_374;
    private const int MirroredEdges = 2_000_000;
    private const string Hypernym = $"<{WordNet.Hypernym}>";
    private const string Animal = WordNet.Synsets + "00015388-n";

    [Benchmark("closures")]
    public static async Task RegionAsync()
    {
        await using var distant = await Distant.StartAsync(EngineKind.Jena, delay: 0);
        using var answer = new MemoryStream();

        // The large one goes first, since five runs of the small one leave the code on both sides unoptimised.
        foreach (var top in new[] { WordNet.Entity, Animal })
        {
            var own = await Report.MedianAsync(
                () => distant.AskAsync(answer, "/region", ("seed", top), ("expr", $"^{Hypernym}+")),
                warmUps: 5,
                before: distant.ForgetAsync
            );
            var requests = distant.Relay.Count;
            var construct =
                $"CONSTRUCT {{ ?s {Hypernym} ?o }} WHERE {{ ?o {Hypernym}* <{top}> . ?s {Hypernym} ?o }}";
            var triples = Array.Empty<byte>();
            var theirs = await Report.MedianAsync(
                async () => triples = await distant.AskEngineAsync(construct, "application/n-triples"),
                warmUps: 5
            );

            var edges = JsonElement.Parse(answer.ToArray()).GetProperty("edges").GetArrayLength();
            Report.Agree(edges, triples.AsSpan().Count((byte)'\n'));
            Report.Row(
                $"Cold region of a closure, Jena ({edges:N0} edges, {requests} requests)",
                $"{own:G3} s",
                $"its CONSTRUCT, {theirs:G3} s",
                own / theirs,
                atMost: 2
            );
        }
    }

    [Benchmark("mirror")]
    public static async Task MirrorAsync()
    {
        // With no response cache, each run evaluates the query again.
        await using var distant = await Distant.StartAsync(
            EngineKind.Jena,
            0,
            null,
            "--mirror",
            WordNet.Hypernym,
            "--response-cache",
            "0"
        );
        var query = $"SELECT ?x {{ ?x {Hypernym}* <{WordNet.Entity}> }}";
        await distant.AskAsync("/sparql", ("query", $"ASK {{ <{WordNet.Dog}> {Hypernym}+ <{Animal}> }}"));
        await WaitForMirrorAsync(distant.Proxy, least: Nouns);
        using var answer = new MemoryStream();
        distant.Relay.Reset();

        var own = await Report.MedianAsync(
            () => distant.AskAsync(answer, "/sparql", ("query", query)),
            warmUps: 5
        );
        Report.Agree(0, distant.Relay.Count);
        var theirs = await Report.MedianAsync(
            () => distant.AskEngineAsync(query, Http.JsonResults),
            warmUps: 5
        );

        Report.Agree(
            JsonElement
                .Parse(answer.ToArray())
                .GetProperty("results")
                .GetProperty("bindings")
                .GetArrayLength(),
            Nouns
        );
        Report.Faster($"The closure of {Nouns:N0} nouns, mirrored", own, "Jena", theirs, target: 3);
    }

    [Benchmark("mirror-memory")]
    public static async Task MirrorMemoryAsync()
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        var predicate = $"urn:bench:{Guid.NewGuid():N}";
        await engine.LoadAsync(
            Enumerable
                .Range(1, MirroredEdges)
                .Select(node =>
                    $"<http://bench.example/node/{node}> <{predicate}> <http://bench.example/node/{node / 7}> ."
                )
        );

        string[] flags = ["--upstream", engine.SparqlUrl, "--cache-ttl", "3600", "--crawl-rate", "0"];
        await using var plain = await ProxyProcess.StartAsync(Distant.Published, flags);
        await plain.GetTextAsync(
            "/region",
            ("seed", "http://bench.example/node/1"),
            ("expr", $"<{predicate}>")
        );
        await using var mirrored = await ProxyProcess.StartAsync(
            Distant.Published,
            [.. flags, "--mirror", predicate]
        );
        var seconds = await Report.SecondsAsync(() => WaitForMirrorAsync(mirrored, MirroredEdges));

        Report.Memory(
            $"Added by a mirror of {MirroredEdges:N0} edges, read in {seconds:F0} s",
            mirrored.Process.Memory - plain.Process.Memory,
            most: 200
        );
    }

    private static async Task WaitForMirrorAsync(RunningProxy proxy, int least)
    {
        while (true)
        {
            var metrics = (await proxy.GetTextAsync("/metrics")).Split('\n');
            var gauges = metrics.Where(line =>
                line.StartsWith("portolan_mirror_triples", StringComparison.Ordinal)
            );
            if (gauges.Any(line => double.Parse(line.Split("} ")[1].Split(' ')[0], null) >= least))
            {
                return;
            }

            await Task.Delay(500);
        }
    }
}
