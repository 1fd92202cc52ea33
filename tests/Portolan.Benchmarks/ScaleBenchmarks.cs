using Portolan.Exploration.Maps;
using Portolan.Testing;

namespace Portolan.Benchmarks;

/// <summary>How time and memory grow, each case in a fresh process of the published binary.</summary>
internal static class ScaleBenchmarks
{
    private const string Root = "urn:test:0";

    private static readonly int[] Sizes = [100_000, 1_000_000];

    public static async Task GrowthAsync()
    {
        using var folder = new ScratchFolder();
        string[] files =
        [
            .. Sizes.Select(edges => folder.Write($"{edges}.nt", string.Join('\n', Web(edges)))),
        ];
        (string Name, string Route, (string, string)[] Parameters)[] cases =
        [
            ("region", "/region", [("seed", Root), ("expr", "_*")]),
            ("map", "/map", [("seed", Root), ("expr", "_*"), ("results", "false"), ("top", "200")]),
            (
                "path search",
                "/paths",
                [
                    ("from", Root),
                    ("to", "urn:test:1"),
                    ("min-length", "16"),
                    ("max-length", "16"),
                    ("direction", "out"),
                ]
            ),
        ];
        foreach (var (name, route, parameters) in cases)
        {
            var costs = new List<(double Time, long Memory)>();
            foreach (var file in files)
            {
                await using var proxy = await ProxyProcess.StartAsync(Distant.Published, "--data", file);
                var loaded = proxy.Process.Memory;
                var time = await Report.MedianAsync(() => DrainAsync(proxy, route, parameters), warmUps: 5);
                costs.Add((time, proxy.Process.PeakMemory - loaded));
            }

            Report.Row(
                $"A {name} over 1,000,000 edges, time",
                $"{costs[1].Time:G3} s",
                $"100,000 edges, {costs[0].Time:G3} s",
                costs[1].Time / costs[0].Time,
                atMost: 12
            );
            Report.Row(
                "The same, memory added",
                $"{costs[1].Memory >> 20} MB",
                $"100,000 edges, {costs[0].Memory >> 20} MB",
                (double)costs[1].Memory / costs[0].Memory,
                atMost: 12
            );
        }

        var (small, large) = (await BareSearchAsync(Sizes[0]), await BareSearchAsync(Sizes[1]));
        Report.Row(
            "For scale: a bare search of those graphs, with no Portolan",
            $"{large:G3} s",
            $"100,000 edges, {small:G3} s",
            large / small
        );
    }

    public static async Task MillionAsync()
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        (string, string)[] region =
        [
            ("seed", Root),
            ("expr", "_*"),
            ("timeout", "600"),
            ("default-graph-uri", await engine.LoadAsync(Web(1_000_000))),
        ];
        using var cache = new ScratchFolder();
        foreach (var state in new[] { "cold", "cached on disk" })
        {
            await using var proxy = await ProxyProcess.StartAsync(
                Distant.Published,
                "--upstream",
                engine.SparqlUrl,
                "--cache-dir",
                cache.Path,
                "--cache-ttl",
                "3600"
            );
            var time = await Report.SecondsAsync(() => DrainAsync(proxy, "/region", region));
            Report.Memory(
                $"A region of a million edges, {state}, streamed out in {time:G2} s",
                proxy.Process.PeakMemory,
                state == "cold" ? null : 500
            );
            await proxy.Process.TerminateAsync();
        }
    }

    public static async Task StartAsync()
    {
        var time = await Report.MedianAsync(async () =>
        {
            await using var proxy = await ProxyProcess.StartAsync(Distant.Published);
            await proxy.GetTextAsync("/map", ("seed", "ex:Lisp"), ("expr", "ex:influenced{1,3}"));
        });
        Report.Row("Start of the published binary to the first map of the sample", $"{time:G2} s");

        using var folder = new ScratchFolder();
        await using var loaded = await ProxyProcess.StartAsync(
            Distant.Published,
            "--data",
            folder.Write("wordnet.nt", string.Join('\n', WordNet.Triples()))
        );
        await DrainAsync(loaded, "/region", [("seed", WordNet.Dog), ("expr", "(_|^_){0,6}")]);
        Report.Memory("WordNet loaded from a file, and crawled", loaded.Process.PeakMemory, 400);
    }

    /// <summary>A linear algorithm over a dictionary. What it grows past ten times is owed to the processor's caches.</summary>
    private static Task<double> BareSearchAsync(int edges)
    {
        var targets = Web(edges)
            .Select(line => line.Split(' '))
            .ToLookup(terms => terms[0], terms => terms[2])
            .ToDictionary(node => node.Key, node => node.ToArray());
        return Report.MedianAsync(() => Task.Run(Search), warmUps: 5);

        void Search()
        {
            var (seen, open) = (new HashSet<string> { $"<{Root}>" }, new Queue<string>([$"<{Root}>"]));
            while (open.TryDequeue(out var node))
            {
                foreach (var target in targets[node].Where(seen.Add))
                {
                    open.Enqueue(target);
                }
            }

            Report.Agree(targets.Count, seen.Count);
        }
    }

    /// <summary>A random graph of five edges a node, in which the root reaches everything.</summary>
    private static IEnumerable<string> Web(int edges)
    {
        var (random, nodes) = (new Random(1), edges / 5);
        return Enumerable
            .Range(0, edges)
            .Select(i =>
                $"<urn:test:{i / 5}> <urn:test:p{i % 5}> "
                + $"<urn:test:{(i % 5 < 2 ? ((2 * (i / 5)) + 1 + (i % 5)) % nodes : random.Next(nodes))}> ."
            );
    }

    private static async Task DrainAsync(RunningProxy proxy, string route, (string, string)[] parameters)
    {
        await using var body = await proxy.Client.GetStreamAsync(RunningProxy.Target(route, parameters));
        await body.CopyToAsync(Stream.Null);
    }
}
