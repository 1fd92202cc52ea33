using System.Text.Json;
using Portolan.Benchmarks.Large;
using Portolan.Testing;

namespace Portolan.Benchmarks;

internal static class PathSearchBenchmarks
{
    private const int Diamonds = 40;
    private const int LeafPairs = 7;

    // Every link is an edge, and it weighs 1 to 225 by the year of the resource that it leaves.
    private const string WeightedLink =
        $"{{ ?from ?predicate ?to ; <{LargeStore.Schema}year> ?year FILTER(isIRI(?to) && ?predicate != rdf:type) BIND(?year - 1799 AS ?weight) }}";

    /// <summary>Twenty sources by twenty targets against single pairs of them, on WordNet 50 ms away, with empty caches.</summary>
    [Benchmark("path-sets")]
    public static async Task SetsAsync()
    {
        await using var distant = await Distant.StartAsync(EngineKind.Virtuoso);
        var around = JsonElement.Parse(
            await distant.AskAsync("/around", ("seed", WordNet.Dog), ("radius", "3"))
        );
        string[] nodes =
        [
            .. around
                .GetProperty("nodes")
                .EnumerateArray()
                .Select(node => node.GetProperty("id").GetString()!),
        ];
        new Random(1).Shuffle(nodes);
        (string, string)[] allEnds = [.. nodes[..40].Select((node, i) => (i < 20 ? "from" : "to", node))];
        foreach (var (mode, maxLength) in new[] { ("all", "4"), ("shortest", "100") })
        {
            (string, string)[] question =
            [
                ("mode", mode),
                ("max-length", maxLength),
                ("count", "true"),
                ("explain", "false"),
            ];
            var pair = 0;
            var many = await Report.MedianAsync(
                () => distant.AskAsync("/paths", [.. allEnds, .. question]),
                before: distant.ForgetAsync
            );
            var one = await Report.MedianAsync(
                () => distant.AskAsync("/paths", [allEnds[pair], allEnds[20 + pair++], .. question]),
                runs: 9,
                before: distant.ForgetAsync
            );
            Report.Row(
                $"20 × 20 ends, mode={mode}, counted",
                $"{many:G3} s",
                $"one pair, {one:G3} s",
                many / one,
                atMost: 5
            );
        }
    }

    [Benchmark("path-diamonds")]
    public static async Task DiamondsAsync()
    {
        using var folder = new ScratchFolder();
        var diamonds = Enumerable
            .Range(0, Diamonds)
            .Select(i => $":n{i} :p :a{i}, :b{i} . :a{i} :p :n{i + 1} . :b{i} :p :n{i + 1} .");
        var file = folder.Write("diamonds.ttl", $"@prefix : <urn:test:> .\n{string.Join('\n', diamonds)}");
        await using var proxy = await ProxyProcess.StartAsync(Distant.Published, "--data", file);

        var few = await Report.MedianAsync(() => ReadAsync(10_000), runs: 3, warmUps: 1);
        var many = await Report.MedianAsync(() => ReadAsync(100_000), runs: 3, warmUps: 0);
        var counting = await Report.MedianAsync(() => ReadAsync(0));
        Report.Row(
            "100,000 shortest paths of 80 edges, as JSON",
            $"{many:G3} s",
            $"10,000 of them, {few:G3} s",
            many / few,
            atMost: 13
        );
        Report.Row("Counting all 2^40", $"{counting:G3} s");
        Report.Memory("The proxy's peak", proxy.Process.PeakMemory, most: 500);

        async Task ReadAsync(int limit)
        {
            var target =
                $"/paths?from=<urn:test:n0>&to=<urn:test:n{Diamonds}>&mode=shortest&max-length=100&count=true&format=json&limit={limit}";
            await using var body = await proxy.Client.GetStreamAsync(target);
            await body.CopyToAsync(Stream.Null);
        }
    }

    /// <summary>Seeded pairs of resources that nothing links to, 50 ms away, within the default limits.</summary>
    [Benchmark("path-large")]
    public static async Task LargeAsync()
    {
        var endpoint = await LargeEndpoint.GetAsync();
        var leaves = await LeavesAsync(endpoint);
        await MeasureAsync(endpoint, leaves, "Shortest", ("mode", "shortest"), ("max-length", "100"));
        await MeasureAsync(
            endpoint,
            leaves,
            "Cheapest",
            ("mode", "cheapest"),
            ("step", WeightedLink),
            ("direction", "any")
        );
    }

    private static async Task<string[]> LeavesAsync(LargeEndpoint endpoint)
    {
        var random = new Random(19);
        string[] drawn =
        [
            .. Enumerable.Range(0, 200).Select(_ => LargeStore.Resource(random.Next(endpoint.Resources))),
        ];
        await using var proxy = await endpoint.StartProxyAsync();
        var values = string.Join(' ', drawn.Select(iri => $"<{iri}>"));
        var linked = await proxy.GetTextAsync(
            "/sparql",
            ("query", $"SELECT DISTINCT ?o {{ VALUES ?o {{ {values} }} ?s ?p ?o }}")
        );
        return [.. drawn.Where(iri => !linked.Contains(iri, StringComparison.Ordinal)).Take(2 * LeafPairs)];
    }

    private static async Task MeasureAsync(
        LargeEndpoint endpoint,
        string[] leaves,
        string name,
        params (string, string)[] question
    )
    {
        await using var relay = await Relay.StartAsync(endpoint.SparqlUrl);
        relay.Delay = TimeSpan.FromMilliseconds(50);
        List<Run> runs = [];
        foreach (var pair in leaves.Chunk(2))
        {
            await using var proxy = await ProxyProcess.StartAsync(
                Distant.Published,
                "--upstream",
                relay.SparqlUrl
            );
            var rows = 0;
            relay.Reset();
            relay.Script = _ =>
                Fault.Edit(
                    (_, body) =>
                    {
                        // Virtuoso is asked for CSV: a header, a line for each row, and one that proves the reply whole.
                        Interlocked.Add(ref rows, Math.Max(0, body.AsSpan().Count('\n') - 2));
                        return body;
                    }
                );
            var isAnswered = false;
            var seconds = await Report.SecondsAsync(async () =>
            {
                using var response = await proxy.GetAsync(
                    "/paths",
                    [("from", pair[0]), ("to", pair[1]), .. question]
                );
                isAnswered = response.IsSuccessStatusCode;
            });
            runs.Add(new Run(isAnswered, seconds, relay.Count, rows, proxy.Process.PeakMemory));
        }

        Report.Row(
            $"{name} paths between {runs.Count} pairs of leaves, median",
            $"{Median(run => run.Seconds):G3} s, {Median(run => run.Requests)} requests, {Median(run => run.Rows):N0} rows",
            $"the worst: {runs.Max(run => run.Seconds):G3} s, {runs.Max(run => run.Requests)} requests, {runs.Max(run => run.Rows):N0} rows",
            $"{runs.Count(run => run.IsAnswered)} answered",
            "all within the default limits",
            missed: runs.Exists(run => !run.IsAnswered)
        );
        Report.Memory($"{name} paths, the proxy's peak", runs.Max(run => run.Memory), most: 500);

        double Median(Func<Run, double> figure) => runs.Select(figure).Order().ElementAt(runs.Count / 2);
    }

    private sealed record Run(bool IsAnswered, double Seconds, int Requests, int Rows, long Memory);
}
