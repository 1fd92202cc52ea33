using System.Diagnostics;
using System.Net;
using Portolan.EngineTests.Harness;
using Portolan.EngineTests.Trails;
using Portolan.Testing;

namespace Portolan.EngineTests.Operating;

public sealed class ReplicaTests
{
    private const string Graph = "<urn:x:a> <urn:x:p> <urn:x:b> .";

    [Fact]
    public async Task Two_processes_share_caches_invalidation_trails_and_rates_and_outlive_Redis()
    {
        var engine = await Engines.GetAsync(EngineKind.Jena);
        var graph = await engine.LoadAsync(Graph);
        using var redis = await RedisServer.StartAsync();
        await using var relay = await Relay.StartAsync(engine.SparqlUrl);
        string[] flags =
        [
            "--upstream",
            relay.SparqlUrl,
            "--redis",
            redis.Address,
            "--redis-timeout",
            "10",
            "--allow-updates",
            "--dialect",
            "jena",
            "--upstream-rate",
            "20",
        ];
        await using var one = await ProxyProcess.StartAsync(flags);
        await using var other = await ProxyProcess.StartAsync(flags);

        Assert.Equal(2, await CountAsync(one));
        relay.Reset();
        Assert.Equal((2, 0), (await CountAsync(other), relay.Count));
        await one.PostAsync(
            "/sparql",
            ("update", $"INSERT DATA {{ GRAPH <{graph}> {{ <urn:x:a> <urn:x:p> <urn:x:c> }} }}")
        );
        Assert.Equal(4, await CountAsync(other));

        var trail = await TrailTests.OpenAsync(one);
        await other.GetTextAsync(
            $"{trail}/sparql",
            ("query", "SELECT ?o { <urn:x:a> ?p ?o }"),
            ("default-graph-uri", graph)
        );
        Assert.Equal(2, (await one.GetJsonAsync(trail)).Items("steps").Single().Items("nodes").Length);

        await AssertOneRateAsync();
        redis.Stop();
        Assert.Equal((4, 4), (await CountAsync(one), await CountAsync(other)));
        await AssertOneRateAsync();
        await redis.RestartAsync();
        await Eventually.HoldsAsync(() =>
            new[] { one, other }.All(proxy => proxy.Process.Output.Split("Joined Redis").Length > 2)
        );
        Assert.Equal(HttpStatusCode.OK, (await other.GetAsync(await TrailTests.OpenAsync(one))).StatusCode);

        async Task<int> CountAsync(RunningProxy proxy) =>
            (
                await proxy.GetJsonAsync(
                    "/region",
                    ("seed", "urn:x:a"),
                    ("expr", "_"),
                    ("default-graph-uri", graph)
                )
            )
                .Items("edges")
                .Length
            + (
                await proxy.GetJsonAsync(
                    "/sparql",
                    ("query", "SELECT * { ?s ?p ?o }"),
                    ("default-graph-uri", graph)
                )
            )
                .Rows()
                .Length;

        // A slow machine only lengthens the run. The benchmark shows that the rate is also reached.
        async Task AssertOneRateAsync()
        {
            var watch = Stopwatch.StartNew();
            await Task.WhenAll(
                Enumerable
                    .Range(0, 50)
                    .Select(i =>
                        (i % 2 == 0 ? one : other).GetTextAsync(
                            "/sparql",
                            ("query", "ASK { FILTER(RAND() < 2) }")
                        )
                    )
            );
            Assert.InRange(50 / watch.Elapsed.TotalSeconds, 0, 22);
        }
    }

    [Fact]
    public async Task Several_upstreams_share_the_load_and_one_that_is_down_is_passed_over()
    {
        var url = (await Engines.GetAsync(EngineKind.Jena)).SparqlUrl;
        await using var first = await Relay.StartAsync(url);
        await using var second = await Relay.StartAsync(url);
        await using var proxy = await ProxyHost.StartAsync(
            "--upstream",
            first.SparqlUrl,
            "--upstream",
            second.SparqlUrl,
            "--upstream-balance",
            "round-robin",
            "--cache-ttl",
            "0"
        );

        for (var i = 0; i < 20; i++)
        {
            first.Script = _ => i < 10 ? null : Fault.Drop;
            Assert.Equal(
                ["True"],
                (await GraphAnswer.BodyAsync(await proxy.PostAsync("/sparql", ("query", "ASK {}")))).Rows()
            );
        }

        Assert.Equal(15, second.Count);
    }
}
