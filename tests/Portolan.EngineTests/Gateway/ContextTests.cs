using Portolan.EngineTests.Harness;
using Portolan.Testing;
using static Portolan.EngineTests.Gateway.Exchanges;

namespace Portolan.EngineTests.Gateway;

/// <summary>Who is asking, and for which data: what the endpoint is told, and what caches keep apart.</summary>
public sealed class ContextTests
{
    private const string Graph = "<urn:x:a> <urn:x:p> <urn:x:b>, <urn:x:c>, <urn:x:d> .";

    [Theory]
    [InlineData("GET /region?seed=urn:x:a&expr=_")]
    [InlineData("GET /sparql?query=SELECT*{BIND(<urn:portolan:degree>(<urn:x:a>)AS?d)}")]
    public async Task What_selects_data_goes_with_every_generated_query_and_into_every_key(string line)
    {
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Jena,
            Graph,
            "--forward-header",
            "X-Tenant",
            "--dialect",
            "jena",
            "--catalog",
            "off"
        );
        line += $"&default-graph-uri={served.Dataset[0].Value}&format=json";

        foreach (var (tenant, infer) in new[] { ("a", "false"), ("b", "false"), ("b", "true") })
        {
            served.Relay.Reset();
            Assert.Equal(
                200,
                await served.Proxy.StatusOfAsync($"{line}&infer={infer}", $"X-Tenant: {tenant}")
            );
            Assert.NotEmpty(served.Relay.Requests);
            Assert.All(served.Relay.Requests, request =>
            {
                Assert.Equal(tenant, request.Headers["X-Tenant"]);
                Assert.Equal([infer], request.Parameter("infer"));
                Assert.Empty(request.Parameter("format"));
            });
        }

        served.Relay.Reset();
        Assert.Equal(200, await served.Proxy.StatusOfAsync($"{line}&infer=false", "X-Tenant: a"));
        Assert.Empty(served.Relay.Requests);
    }

    [Theory]
    [InlineData("--user-agent", "Atlas/2 (ops@example.org)")]
    [InlineData("--upstream-header", "User-Agent: Atlas/2 (ops@example.org)")]
    public async Task The_operator_names_the_agent_and_a_header_replaces_only_itself(
        string flag,
        string value
    )
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync(flag, value, "--upstream-header", "X-Key: k");

        await proxy.AskAsync(Ask, "Authorization: Bearer alice");

        var headers = endpoint.Requests.Single().Headers;
        Assert.Equal(
            ("Atlas/2 (ops@example.org)", "k", "Bearer alice"),
            (headers["User-Agent"], headers["X-Key"], headers["Authorization"])
        );
    }

    [Fact]
    public async Task A_shared_cache_in_front_cannot_mix_callers()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync(
            "--api-key",
            "k",
            "--allow-anonymous",
            "--forward-header",
            "X-Tenant",
            "--forward",
            "/ds/data"
        );
        endpoint.Answer(
            200,
            ScriptedEndpoint.True,
            "Cache-Control: public, max-age=60",
            "CDN-Cache-Control: max-age=60"
        );

        foreach (var line in new[] { Ask, Ask, "GET /ds/data?default" })
        {
            var keyed = await proxy.AskAsync(line, "X-API-Key: k", "X-Tenant: a");
            var anonymous = await proxy.AskAsync(line, "X-Tenant: a");

            Assert.Equal(("private, no-cache", ""), (keyed["Cache-Control"], keyed["CDN-Cache-Control"]));
            Assert.Equal("public, max-age=60", anonymous["Cache-Control"]);
            Assert.Superset(
                new HashSet<string> { "X-Tenant", "Authorization", "X-API-Key" },
                anonymous["Vary"].Split(", ").ToHashSet()
            );
        }

        Assert.All(endpoint.Requests, request => Assert.Equal("a", request.Headers["X-Tenant"]));
    }

    [Theory]
    [InlineData("POST /sparql ")]
    [InlineData("POST /region ")]
    [InlineData("GET /region?seed=urn:x:a&expr=_")]
    [InlineData("GET /region?seed=urn:x:a&expr=_&partial=true")]
    [InlineData("GET /sparql?query=SELECT*{BIND(<urn:portolan:degree>(<urn:x:a>)AS?d)}")]
    public async Task The_endpoints_challenge_reaches_the_client(string line)
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync();
        const string Challenge = "Digest realm=\"store\", nonce=\"1\"";
        endpoint.Answer(401, "", $"WWW-Authenticate: {Challenge}");

        var refusal = await proxy.AskAsync(line);

        Assert.Equal((401, Challenge), (refusal.Status, refusal["WWW-Authenticate"]));
    }

    [Fact]
    public async Task An_empty_POST_to_an_open_endpoint_is_a_bad_request()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync();

        Assert.Equal(400, await proxy.StatusOfAsync("POST /sparql "));
    }

    [Theory]
    [InlineData("timeout=5s", false, 2)]
    [InlineData("index=main", false, 3)]
    [InlineData("key=secret", true, 2)]
    public async Task The_parameters_of_the_upstreams_URL_go_where_the_endpoint_takes_them(
        string parameter,
        bool wantsThemInUrl,
        int requests
    )
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await ProxyHost.StartAsync(
            "--upstream",
            $"{endpoint.Url}?{parameter}",
            "--cache-ttl",
            "0"
        );
        endpoint.Script = (request, response) =>
        {
            var place = wantsThemInUrl ? request.Target : request.Body;
            var isRight = place.Contains(parameter) && request.Target.Contains('?') == wantsThemInUrl;
            return ScriptedEndpoint.SendAsync(response, isRight ? 200 : 400);
        };

        Assert.Equal(200, await proxy.StatusOfAsync("POST /sparql query=ASK{}"));
        Assert.Equal(200, await proxy.StatusOfAsync("POST /sparql query=ASK{}"));
        Assert.Equal(requests, endpoint.Requests.Count);
    }
}
