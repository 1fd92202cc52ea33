using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Gateway;

public sealed class ResponseCacheTests
{
    private const string Graph = "<urn:x:a> <urn:x:p> <urn:x:b>, <urn:x:c>, <urn:x:d> .";
    private static readonly (string, string) Query = ("query", "SELECT ?o { ?s ?p ?o }");

    [Fact]
    public async Task A_repeat_is_a_hit_unless_something_that_matters_differs()
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Jena, Graph, "--allow-updates");
        using var first = await served.GetAsync("/sparql", Query);

        Assert.StartsWith("Portolan; hit", await StatusAsync(), StringComparison.Ordinal);
        Assert.Equal("NotModified", await StatusAsync("If-None-Match", first.Header("ETag")));
        Assert.Equal(1, served.Relay.Count);
        await StatusAsync("Accept", "text/csv");
        await StatusAsync("Authorization", "Basic YTpi");
        await StatusAsync("Cache-Control", "no-cache");
        await served.Proxy.GetTextAsync("/sparql", Query);
        Assert.Equal(5, served.Relay.Count);
        Assert.Equal("Basic YTpi", served.Relay.Requests[2].Headers["Authorization"]);
        await served.Proxy.PostAsync("/sparql", ("update", "CLEAR SILENT GRAPH <urn:x:none>"));
        Assert.Equal("Portolan; fwd=miss", await StatusAsync());

        async Task<string> StatusAsync(string header = "X-None", string value = "")
        {
            using var request = new HttpRequestMessage(
                HttpMethod.Get,
                RunningProxy.Target("/sparql", [.. served.Dataset, Query])
            );
            request.Headers.TryAddWithoutValidation(header, value);
            using var response = await served.Proxy.Client.SendAsync(request);
            return response.IsSuccessStatusCode ? response.Header("Cache-Status") : $"{response.StatusCode}";
        }
    }

    [Fact]
    public async Task Identical_requests_in_flight_become_one()
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Jena, Graph);
        served.Relay.Delay = TimeSpan.FromMilliseconds(300);

        var bodies = await Task.WhenAll(
            Enumerable
                .Range(0, 20)
                .Select(_ => served.Proxy.GetTextAsync("/sparql", [.. served.Dataset, Query]))
        );

        Assert.Equal((1, 1), (bodies.Distinct().Count(), served.Relay.Count));
    }

    [Fact]
    public async Task Errors_broken_replies_and_volatile_queries_are_never_cached()
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Jena, Graph);
        (Fault Fault, bool IsMarked)[] faults =
        [
            (Fault.Unavailable, false),
            (Fault.LoginPage, false),
            (Fault.SilentHalfReply, true),
            (Fault.ErrorAfter200, true),
            (Fault.Anytime, true),
            (Fault.HalfReply, true),
        ];

        foreach (var (fault, isMarked) in faults)
        {
            served.Relay.Script = _ => fault;
            using var response = await served.GetAsync("/sparql", Query);
            Assert.Equal(isMarked, response.Header("Portolan-Complete") == "false");
        }

        served.Relay.Reset();
        Assert.Equal(3, (await GraphAnswer.BodyAsync(await served.GetAsync("/sparql", Query))).Rows().Length);
        Assert.NotEqual(
            await served.Proxy.GetTextAsync("/sparql", ("query", "SELECT (UUID() AS ?u) {}")),
            await served.Proxy.GetTextAsync("/sparql", ("query", "SELECT (UUID() AS ?u) {}"))
        );
    }
}
