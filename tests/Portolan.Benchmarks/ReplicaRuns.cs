using System.Collections.Concurrent;
using System.Diagnostics;
using Portolan.Exploration.Maps;
using Portolan.Testing;

namespace Portolan.Benchmarks;

/// <summary>Two replicas on one Redis: under load, and while things around them fail.</summary>
internal static class ReplicaRuns
{
    private const int Rate = 100;
    private const int Clients = 64;
    private const int Seconds = 120;

    public static async Task RateAsync()
    {
        using var redis = await RedisServer.StartAsync();
        await using var relay = await Relay.StartAsync(
            (await Engines.GetAsync(EngineKind.Virtuoso)).SparqlUrl
        );
        string[] flags =
        [
            "--upstream",
            relay.SparqlUrl,
            "--redis",
            redis.Address,
            "--upstream-rate",
            $"{Rate}",
            "--cache-ttl",
            "0",
        ];
        await using var one = await ProxyProcess.StartAsync(Distant.Published, flags);
        await using var other = await ProxyProcess.StartAsync(Distant.Published, flags);

        await Task.WhenAll(
            new[] { one, other }.Select(proxy =>
                Command.OutputAsync(
                    "wrk",
                    "-t1",
                    "-c32",
                    "-d14s",
                    RunningProxy.Target(proxy.Url + "/sparql", ("query", "ASK {}"))
                )
            )
        );

        var start = relay.Requests[0].Arrived + TimeSpan.FromSeconds(2);
        var rate =
            relay.Requests.Count(request =>
                request.Arrived >= start && request.Arrived < start + TimeSpan.FromSeconds(10)
            ) / 10.0;
        Report.Row(
            "Two replicas under load, requests upstream",
            $"{rate:0.#}/s",
            $"--upstream-rate {Rate}",
            $"{rate / Rate:0.##}×",
            "within 10%",
            Math.Abs(rate - Rate) > Rate / 10.0
        );
    }

    public static async Task FailuresAsync()
    {
        using var virtuoso = await VirtuosoServer.StartAsync();
        using var redis = await RedisServer.StartAsync();
        var graph = await virtuoso.Engine.LoadAsync(
            WordNet.Triples().Where(line => line.Contains("/hypernym>", StringComparison.Ordinal))
        );
        await virtuoso.ExecuteAsync("checkpoint;");
        string[] flags =
        [
            "--upstream",
            virtuoso.SparqlUrl,
            "--redis",
            redis.Address,
            "--cache-ttl",
            "3",
            "--crawl-rate",
            "0",
            "--log-level",
            "error",
        ];
        await using var survivor = await ProxyProcess.StartAsync(Distant.Published, flags);
        await using var victim = await ProxyProcess.StartAsync(Distant.Published, flags);
        var seeds = await virtuoso.Engine.SelectAsync("SELECT DISTINCT ?s { ?s ?p ?o } LIMIT 100", graph);
        var work = seeds.SelectMany(row => Requests(row["s"], graph)).ToList();
        var expected = (
            await Distant.EachAsync(work, async target =>
                new[] { (target, Essence(await survivor.GetTextAsync(target))) }
            )
        ).ToDictionary();

        var (watch, outcomes, memory) = (
            Stopwatch.StartNew(),
            new ConcurrentQueue<string>(),
            new List<long>()
        );
        var clients = Task.WhenAll(
            Enumerable
                .Range(0, Clients)
                .Select(async client =>
                {
                    for (var random = new Random(client); watch.Elapsed.TotalSeconds < Seconds; )
                    {
                        var target = work[random.Next(work.Count)];
                        outcomes.Enqueue(
                            await TryAsync(random.Next(2) == 0 ? survivor : victim, target, expected[target])
                        );
                    }
                })
        );
        Func<Task>[] events =
        [
            () => Task.CompletedTask,
            () => Task.CompletedTask,
            virtuoso.RestartAsync,
            () => Task.Run(redis.Stop),
            () => redis.RestartAsync(),
            () => Task.Run(victim.Process.Dispose),
            () => Task.CompletedTask,
        ];
        foreach (var happen in events)
        {
            await Task.Delay(TimeSpan.FromSeconds(Seconds / 8));
            memory.Add(survivor.Process.Memory >> 20);
            await happen();
        }

        await clients;
        var counts = outcomes.CountBy(outcome => outcome).ToDictionary();
        Report.Row(
            $"{Clients} clients for {Seconds} s, while Virtuoso restarts, Redis stops and a replica is killed",
            string.Join(
                ", ",
                "right refused unreached wrong hanging"
                    .Split(' ')
                    .Select(outcome => $"{counts.GetValueOrDefault(outcome):N0} {outcome}")
            ),
            target: "none wrong or hanging",
            missed: counts.ContainsKey("wrong")
                || counts.ContainsKey("hanging")
                || await TryAsync(survivor, work[0], expected[work[0]]) != "right"
        );
        Report.Row(
            $"The surviving replica's memory, every {Seconds / 8} s",
            $"{string.Join(", ", memory)} MB"
        );
    }

    private static IEnumerable<string> Requests(string seed, string graph) =>
        new (string Route, (string, string)[] Parameters)[]
        {
            ("/region", [("seed", seed), ("expr", "(_|^_){0,3}")]),
            ("/map", [("seed", seed), ("expr", "_+/^_")]),
            ("/paths", [("from", seed), ("to", WordNet.Entity), ("max-length", "6"), ("direction", "out")]),
            ("/facets", [("q", $"<{WordNet.Hypernym}> : <{seed}>")]),
            ("/sparql", [("query", $"SELECT * {{ ?s ?p <{seed}> }} ORDER BY ?s")]),
        }.Select(request =>
            RunningProxy.Target(request.Route, [.. request.Parameters, ("default-graph-uri", graph)])
        );

    private static string Essence(string answer) => answer.Split("\"stats\"")[0];

    private static async Task<string> TryAsync(RunningProxy proxy, string target, string expected)
    {
        try
        {
            using var response = await proxy.GetAsync(target).WaitAsync(TimeSpan.FromSeconds(100));
            return (int)response.StatusCode is 502 or 503 or 504 ? "refused"
                : Essence(await response.Content.ReadAsStringAsync()) == expected ? "right"
                : "wrong";
        }
        catch (Exception failure) when (failure is HttpRequestException or TimeoutException)
        {
            await Task.Delay(100);
            return failure is TimeoutException ? "hanging" : "unreached";
        }
    }
}
