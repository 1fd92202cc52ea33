using System.Net;
using System.Text.Json;
using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Agents;

public sealed class AgentAccessTests
{
    private const string Triple = "<urn:x:a> <urn:x:p> <urn:x:b> .";
    private const string Ask = """{"query": "ASK {}"}""";

    [Fact]
    public async Task No_tool_writes_although_updates_are_allowed()
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Jena, Triple, "--allow-updates");
        const string Insert = $"INSERT DATA {{ GRAPH <urn:x:agent> {{ {Triple} }} }}";
        (string Tool, object Arguments)[] attempts =
        [
            ("sparql", new { query = Insert }),
            ("sparql", new { update = Insert }),
            ("sparql", new { query = "ASK {}", update = Insert }),
            ("sparql", new { query = "SELECT (sql:my_procedure() AS ?x) {}" }),
            (
                "region",
                new
                {
                    seed = "urn:x:a",
                    expr = "_",
                    query = Insert,
                }
            ),
        ];

        foreach (var (tool, arguments) in attempts)
        {
            Assert.True((await served.Proxy.CallAsync(tool, JsonSerializer.Serialize(arguments))).IsError);
        }

        Assert.DoesNotContain(served.Relay.Requests, request =>
            request.Query.Contains("INSERT") || request.Query.Contains("my_procedure")
        );
    }

    [Fact]
    public async Task Keys_origins_and_rates_hold()
    {
        await using var proxy = await ProxyHost.StartAsync(
            "--api-key",
            "a-key-for-this-test",
            "--cors-origin",
            "none",
            "--client-rate",
            "0.001",
            "--client-burst",
            "2"
        );
        var key = ("X-API-Key", "a-key-for-this-test");

        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync());
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(key));
        Assert.Equal(
            HttpStatusCode.Forbidden,
            await StatusAsync(key, ("Origin", "https://elsewhere.example"))
        );
        Assert.Equal(HttpStatusCode.TooManyRequests, await StatusAsync(key));

        async Task<HttpStatusCode> StatusAsync(params (string Name, string Value)[] headers)
        {
            using var response = await proxy.Client.SendAsync(With(McpCalls.Call("sparql", Ask), headers));
            return response.StatusCode;
        }
    }

    [Fact]
    public async Task A_call_has_the_identity_headers_and_cache_of_a_request()
    {
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Jena,
            Triple,
            "--forward-header",
            "X-Tenant"
        );
        var arguments =
            $$"""{"query": "SELECT ?object { ?s ?p ?object }", "default-graph-uri": "{{served.Dataset[0].Value}}"}""";

        foreach (var token in new[] { "Bearer ann", "Bearer ann", "Bearer bo" })
        {
            var call = With(
                McpCalls.Call("sparql", arguments),
                ("Authorization", token),
                ("X-Tenant", "north")
            );
            Assert.EndsWith("<urn:x:b>", (await served.Proxy.CallAsync(call)).Text);
        }

        var queries = served.Relay.Requests.Where(request => request.Query.Contains("?object"));
        Assert.Equal(
            ["Bearer ann", "Bearer bo"],
            queries.Select(request => request.Headers["Authorization"])
        );
        Assert.All(
            served.Relay.Requests.Where(request => request.Query.Contains("urn:x:b")).Concat(queries),
            request => Assert.Equal("north", request.Headers["X-Tenant"])
        );
    }

    [Theory]
    [InlineData("sparql", """{"query": "ASK { <urn:x:slow> ?p ?o }"}""", true)]
    [InlineData("region", """{"seed": "urn:x:slow", "expr": "_"}""", false)]
    public async Task A_long_call_reports_progress_and_ends_when_it_is_cancelled(
        string name,
        string arguments,
        bool byNotice
    )
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Jena, Triple);
        var (asked, abandoned) = HangOn("urn:x:slow", served.Relay);
        var client = served.Proxy.Client;
        var session = await InitializeAsync(client);
        var call = McpCalls.Request(
            "tools/call",
            new
            {
                name,
                arguments = JsonElement.Parse(arguments),
                _meta = new { progressToken = 7 },
            }
        );

        using var response = await client.SendAsync(
            With(call, session),
            HttpCompletionOption.ResponseHeadersRead
        );
        using var events = new StreamReader(await response.Content.ReadAsStreamAsync());
        await Eventually.HoldsAsync(async () =>
            (await events.ReadLineAsync())!.Contains("notifications/progress")
        );
        await asked;
        await CancelAsync(await InitializeAsync(client));
        Assert.False(abandoned.IsCompleted, "Another client's notice ended the call.");
        if (byNotice)
        {
            await CancelAsync(session);
        }
        else
        {
            response.Dispose();
        }

        await Eventually.HoldsAsync(() => abandoned.IsCompleted);

        async Task CancelAsync((string, string) whose)
        {
            var notice = McpCalls.Message(
                new
                {
                    jsonrpc = "2.0",
                    method = "notifications/cancelled",
                    @params = new { requestId = 1 },
                }
            );
            await Http.TextAsync(await client.SendAsync(With(notice, whose)));
        }
    }

    private static (Task Asked, Task Abandoned) HangOn(string text, Relay relay)
    {
        var asked = new TaskCompletionSource();
        var abandoned = new TaskCompletionSource();
        var hang = new Fault(
            (forward, cancellation) =>
            {
                cancellation.Register(() => abandoned.TrySetResult());
                asked.TrySetResult();
                return Fault.Hang.Reply(forward, cancellation);
            }
        );
        relay.Script = request => request.Query.Contains(text) ? hang : null;
        return (asked.Task, abandoned.Task);
    }

    private static async Task<(string Name, string Value)> InitializeAsync(HttpClient client)
    {
        var greeting = new
        {
            protocolVersion = "2025-06-18",
            capabilities = new { },
            clientInfo = new { name = "test", version = "1" },
        };
        using var response = await client.SendAsync(McpCalls.Request("initialize", greeting));
        return ("Mcp-Session-Id", response.Headers.GetValues("Mcp-Session-Id").Single());
    }

    private static HttpRequestMessage With(
        HttpRequestMessage message,
        params (string Name, string Value)[] headers
    )
    {
        foreach (var (name, value) in headers)
        {
            message.Headers.Add(name, value);
        }

        return message;
    }
}
