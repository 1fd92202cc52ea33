using Portolan.EngineTests.Gateway;
using Portolan.Testing;
using StackExchange.Redis;
using static Portolan.EngineTests.Gateway.Exchanges;

namespace Portolan.EngineTests.Operating;

/// <summary>An endpoint that is throttling, busy or wrongly named, and a Redis that is full.</summary>
public sealed class UpstreamHealthTests
{
    [Fact]
    public async Task A_pause_holds_for_all_traffic_of_one_identity_on_all_replicas()
    {
        using var redis = await RedisServer.StartAsync();
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        string[] flags =
        [
            "--redis",
            redis.Address,
            "--redis-timeout",
            "30",
            "--allow-updates",
            "--forward",
            "/ds/data",
        ];
        await using var one = await endpoint.StartProxyAsync(flags);
        await using var other = await endpoint.StartProxyAsync(flags);
        endpoint.Answer(429, "Slow down", "Retry-After: 600");
        Assert.Equal("Slow down", (await one.AskAsync(Ask)).Body);
        endpoint.Answer();

        foreach (var proxy in new[] { one, other })
        {
            foreach (
                var line in new[] { Ask, Update, "GET /ds/data?default", "GET /region?seed=urn:x:a&expr=_" }
            )
            {
                var refusal = await proxy.AskAsync(line);
                Assert.True(refusal.Status is 429 or 503, refusal.Body);
                Assert.InRange(int.Parse(refusal["Retry-After"], null), 500, 601);
            }
        }

        Assert.Single(endpoint.Requests);
        Assert.Equal(200, await other.StatusOfAsync(Ask, "Authorization: Bearer someone-else"));
    }

    [Fact]
    public async Task A_429_that_names_no_time_starts_no_pause()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync();
        endpoint.Answer(429, "Operation timed out");
        await proxy.AskAsync(Ask);
        endpoint.Answer();

        Assert.Equal(200, await proxy.StatusOfAsync(Ask));
    }

    [Theory]
    [InlineData("Query timed out")]
    [InlineData("Zu teuer")]
    public async Task A_query_that_is_too_heavy_runs_once_and_rests_no_replica(string words)
    {
        await using var first = await ScriptedEndpoint.StartAsync();
        await using var second = await ScriptedEndpoint.StartAsync();
        await using var proxy = await first.StartProxyAsync(
            "--upstream",
            second.Url,
            "--upstream-balance",
            "first",
            "--upstream-connections",
            "1",
            "--upstream-connect-timeout",
            "60"
        );
        first.Script = (request, response) =>
            request.Query.Contains("heavy")
                ? ScriptedEndpoint.SendAsync(response, 503, words)
                : ScriptedEndpoint.SendAsync(response);

        var refusal = await proxy.AskAsync("GET /sparql?query=ASK{?heavy?p?o}");
        await proxy.AskAsync(Ask);

        Assert.Equal((503, words), (refusal.Status, refusal.Body));
        Assert.Single(first.Requests, request => request.Query.Contains("heavy"));
        Assert.Empty(second.Requests);
    }

    [Theory]
    [InlineData(404, "X-None: 1", "404")]
    [InlineData(301, "Location: https://moved.example/sparql?key=1", "to https://moved.example/sparql. ")]
    [InlineData(401, "X-None: 1", "operator's credentials", "--upstream-token", "t")]
    [InlineData(403, "X-None: 1", "operator's credentials", "--upstream-header", "X-Key: k")]
    [InlineData(200, "Content-Type: text/html", "web page")]
    [InlineData(401, "X-None: 1", null)]
    [InlineData(429, "Retry-After: 60", null)]
    public async Task Readiness_names_what_is_wrong_with_the_endpoint(
        int status,
        string header,
        string? cause,
        params string[] flags
    )
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        endpoint.Answer(status, "", header);

        // This clock stands still, so /readyz waits for its probe however slow the machine is.
        await using var proxy = await endpoint.StartProxyAsync(new WatchedClock(), flags);
        var readiness = await proxy.AskAsync("GET /readyz");

        Assert.Equal(cause is null ? 200 : 503, readiness.Status);
        Assert.Contains(cause ?? "ok", readiness.Body);
    }

    [Fact]
    public async Task An_endpoint_that_takes_only_GET_is_ready()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync(new WatchedClock());
        endpoint.Script = (request, response) =>
            ScriptedEndpoint.SendAsync(response, request.Method == "GET" ? 200 : 405);

        Assert.Equal(200, await proxy.StatusOfAsync("GET /readyz"));
    }

    [Theory]
    [InlineData("noeviction")]
    [InlineData("volatile-ttl")]
    [InlineData("volatile-lru")]
    public async Task Budgets_and_invalidation_outlive_a_full_Redis(string policy)
    {
        using var redis = await RedisServer.StartAsync("--maxmemory-policy", policy);
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        string[] flags =
        [
            "--redis",
            redis.Address,
            "--redis-timeout",
            "30",
            "--allow-updates",
            "--client-rate",
            "0.001",
            "--client-burst",
            "6",
        ];
        await using var one = await endpoint.StartProxyAsync(flags);
        await using var other = await endpoint.StartProxyAsync(flags);
        await other.AskAsync(Ask);

        // With a limit of one byte, Redis evicts all that its policy lets it, and is still full.
        await using var admin = await ConnectionMultiplexer.ConnectAsync($"{redis.Address},allowAdmin=true");
        await admin.GetServer(redis.Address).ConfigSetAsync("maxmemory", "1");

        Assert.StartsWith("Portolan; hit", (await other.AskAsync(Ask))["Cache-Status"]);
        Assert.Equal(200, await one.StatusOfAsync(Update));
        Assert.Equal("Portolan; fwd=miss", (await other.AskAsync(Ask))["Cache-Status"]);
        Assert.StartsWith("Portolan; hit", (await other.AskAsync(Ask))["Cache-Status"]);
        Assert.Equal(200, await one.StatusOfAsync(Ask));
        Assert.Equal((429, 429), (await one.StatusOfAsync(Ask), await other.StatusOfAsync(Ask)));
    }
}
