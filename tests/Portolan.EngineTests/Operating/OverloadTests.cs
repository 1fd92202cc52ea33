using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Proxy.Routes.Operations;
using Portolan.Testing;
using Fault = Portolan.Testing.Fault;

namespace Portolan.EngineTests.Operating;

public sealed class OverloadTests
{
    private const string Graph = "<urn:x:a> <urn:x:p> <urn:x:b> .";

    [Fact]
    public async Task A_full_queue_is_a_503_with_Retry_After_and_plain_queries_still_pass()
    {
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Jena,
            Graph,
            "--max-explorations",
            "1",
            "--exploration-queue",
            "0",
            "--dialect",
            "jena"
        );
        var release = new TaskCompletionSource();
        served.Relay.Next(Fault.HoldUntil(release.Task));
        var slow = served.AskAsync("/around", ("seed", "urn:x:a"));
        await Eventually.HoldsAsync(() => served.Relay.Count > 0);

        using var refused = await served.GetAsync("/around", ("seed", "urn:x:b"));
        using var plain = await served.GetAsync("/sparql", ("query", "ASK {}"));
        release.SetResult();

        Assert.Equal(
            (HttpStatusCode.ServiceUnavailable, "2", HttpStatusCode.OK),
            (refused.StatusCode, refused.Header("Retry-After"), plain.StatusCode)
        );
        Assert.Single((await slow).Edges);
    }

    [Fact]
    public async Task A_small_request_passes_a_huge_crawl_and_a_client_that_leaves_ends_its_work()
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        await using var served = await ServedGraph.OverAsync(
            engine,
            await engine.WordNetAsync(),
            "--bucket-nodes",
            "5"
        );
        using var leaving = new CancellationTokenSource();
        var huge = served.Proxy.Client.GetAsync(
            RunningProxy.Target("/region", [.. served.Dataset, ("seed", WordNet.Dog), ("expr", "(_|^_)*")]),
            leaving.Token
        );
        await Eventually.HoldsAsync(() => served.Relay.Count > 100);

        var small = await served.AskAsync("/region", ("seed", WordNet.Cat), ("expr", "rdfs:comment"));

        Assert.Equal((1, false), (small.Results.Length, huge.IsCompleted));
        await leaving.CancelAsync();
        await Eventually.HoldsAsync(() =>
            served.Proxy.Services.GetRequiredService<ExplorationQueue>().Running == 0
        );
    }

    [Fact]
    public async Task An_exploration_past_the_memory_budget_is_refused_and_gives_its_memory_back()
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        await using var served = await ServedGraph.OverAsync(
            engine,
            await engine.WordNetAsync(),
            "--exploration-memory",
            "1"
        );

        using var refused = await served.GetAsync("/region", ("seed", WordNet.Dog), ("expr", "(_|^_)*"));

        Assert.Contains(
            "1 MB",
            (await GraphAnswer.BodyAsync(refused)).Text("detail"),
            StringComparison.Ordinal
        );
        await Eventually.HoldsAsync(() =>
            served.Proxy.Services.GetRequiredService<MemoryAllowance>().Held == 0
        );
    }
}
