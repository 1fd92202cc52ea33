using Portolan.EngineTests.Harness;
using Portolan.Testing;
using static Portolan.EngineTests.Gateway.Exchanges;

namespace Portolan.EngineTests.Gateway;

/// <summary>The proxy as one cache among several.</summary>
public sealed class FreshnessTests
{
    [Fact]
    public async Task Ages_add_up_and_a_clients_no_cache_goes_on()
    {
        var clock = new WatchedClock();
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync(clock);
        endpoint.Answer(200, ScriptedEndpoint.True, "Age: 100");

        Assert.Equal("100", (await proxy.AskAsync(Ask))["Age"]);
        clock.Advance(TimeSpan.FromSeconds(20));
        var hit = await proxy.AskAsync(Ask);
        await proxy.AskAsync(Ask, "Cache-Control: max-age=110");
        await proxy.AskAsync(Ask, "Cache-Control: no-cache");

        Assert.Equal(("120", "Portolan; hit; ttl=180"), (hit["Age"], hit["Cache-Status"]));
        Assert.Equal(
            [null, "max-age=110", "no-cache"],
            endpoint.Requests.Select(request => request.Headers.GetValueOrDefault("Cache-Control"))
        );
    }

    [Theory]
    [InlineData("no-store", false, 1)]
    [InlineData("no-store", true, 3)]
    [InlineData("private", true, 3)]
    [InlineData("max-age=10", false, 1)]
    [InlineData("max-age=10", true, 2)]
    [InlineData("max-age=0, s-maxage=60", true, 1)]
    public async Task The_endpoints_Cache_Control_is_obeyed_by_a_setting(
        string control,
        bool obeys,
        int requests
    )
    {
        var clock = new WatchedClock();
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync(clock, obeys ? ["--obey-cache-control"] : []);
        endpoint.Answer(200, ScriptedEndpoint.True, $"Cache-Control: {control}");

        for (var time = 0; time < 3; time++)
        {
            await proxy.AskAsync(Ask);
            clock.Advance(TimeSpan.FromSeconds(6));
        }

        Assert.Equal(requests, endpoint.Requests.Count);
    }

    [Theory]
    [InlineData("no-store", false)]
    [InlineData("max-age=3600", true)]
    public async Task The_setting_holds_for_routes_too(string control, bool isReused)
    {
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Jena,
            "<urn:x:a> <urn:x:p> <urn:x:b> .",
            "--obey-cache-control",
            "--catalog",
            "off"
        );
        served.Relay.Script = _ =>
            Fault.Edit(
                (response, body) =>
                {
                    response.Headers.Remove("Cache-Control");
                    response.Headers.Add("Cache-Control", control);
                    return body;
                }
            );

        await served.AskAsync("/region", ("seed", "urn:x:a"), ("expr", "_"));
        var requests = served.Relay.Count;
        var again = await served.AskAsync("/region", ("seed", "urn:x:a"), ("expr", "_"));

        Assert.Single(again.Edges);
        Assert.Equal(isReused, served.Relay.Count == requests);
    }

    [Fact]
    public async Task A_process_that_shares_the_cache_folder_cannot_restore_what_an_update_cleared()
    {
        var engine = await Engines.GetAsync(EngineKind.Jena);
        var graph = await engine.LoadAsync("<urn:x:a> <urn:x:p> <urn:x:b> .");
        using var folder = new ScratchFolder();
        string[] flags = ["--upstream", engine.SparqlUrl, "--cache-dir", folder.Path, "--allow-updates"];
        await using var writer = await ProxyHost.StartAsync(flags);

        // This one writes what it has read to the disk as it ends, after the update.
        await using (var idle = await ProxyHost.StartAsync(flags))
        {
            Assert.Equal(1, await CountAsync(idle));
            await InsertAsync("urn:x:c");
        }

        Assert.Equal(2, await CountAsync(writer));
        await using var reader = await ProxyHost.StartAsync(flags);
        Assert.Equal(2, await CountAsync(reader));
        await InsertAsync("urn:x:d");
        Assert.Equal(3, await CountAsync(reader));

        async Task InsertAsync(string node) =>
            await Http.TextAsync(
                await writer.PostAsync(
                    "/sparql",
                    ("update", $"INSERT DATA {{ GRAPH <{graph}> {{ <urn:x:a> <urn:x:p> <{node}> }} }}")
                )
            );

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
                .Length;
    }
}
