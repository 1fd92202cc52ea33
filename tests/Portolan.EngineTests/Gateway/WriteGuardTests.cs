using Portolan.Testing;
using static Portolan.EngineTests.Gateway.Exchanges;

namespace Portolan.EngineTests.Gateway;

/// <summary>What may change the store or the server, and where it is sent.</summary>
public sealed class WriteGuardTests
{
    [Fact]
    public async Task A_reader_cannot_command_the_server_with_the_operators_token()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync(
            "--upstream-token",
            "t",
            "--forward",
            "/ds/data",
            "--forward-parameter",
            "tenant"
        );

        foreach (
            var parameter in new[]
            {
                "cmd=clear-delta-triples",
                "CMD=clear-cache",
                "cache-max-size=1B",
                "a-later-setting=1",
            }
        )
        {
            Assert.Equal(403, await proxy.StatusOfAsync($"{Ask}&{parameter}"));
            Assert.Equal(403, await proxy.StatusOfAsync($"POST /sparql query=ASK{{}}&{parameter}"));
            Assert.Equal(403, await proxy.StatusOfAsync($"GET /ds/data?{parameter}"));
        }

        Assert.Empty(endpoint.Requests);
        Assert.Equal(
            200,
            await proxy.StatusOfAsync($"{Ask}&format=json&timeout=5&infer=false&$x=1&tenant=a&should-sponge=")
        );
        Assert.Equal(["a"], endpoint.Requests.Single().Parameter("tenant"));
        Assert.Equal(200, await proxy.StatusOfAsync("GET /ds/data?graph=urn:x:g"));
        Assert.Equal(200, await proxy.StatusOfAsync("GET /ds/data?cmd=stats"));
    }

    [Fact]
    public async Task Without_the_operators_credentials_only_known_commands_need_the_right_to_update()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync("--allow-updates", "--update-key", "writer");
        const string Command = "POST /sparql query=ASK{}&cmd=clear-cache";

        Assert.Equal(200, await proxy.StatusOfAsync($"{Ask}&cache-buster=1"));
        Assert.Equal(403, await proxy.StatusOfAsync(Command));
        Assert.Equal(200, await proxy.StatusOfAsync(Command, "X-API-Key: writer"));
        Assert.Equal(2, endpoint.Requests.Count);
    }

    [Theory]
    [InlineData("GET /sparql?update=CLEAR+ALL")]
    [InlineData("HEAD /sparql?update=CLEAR+ALL")]
    [InlineData("GET /sparql?query=CLEAR+ALL")]
    [InlineData("GET /sparql?query=ASK{}&should-sponge=soft")]
    [InlineData("GET /ds/data?update=CLEAR+ALL")]
    public async Task A_write_needs_POST(string line)
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync("--allow-updates", "--forward", "/ds/data");

        var refusal = await proxy.AskAsync(line);

        Assert.Equal((405, "POST"), (refusal.Status, refusal["Allow"]));
        Assert.Empty(endpoint.Requests);
    }

    [Fact]
    public async Task Only_pages_of_allowed_origins_write()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync(
            "--allow-updates",
            "--cors-origin",
            "https://app.example",
            "--forward",
            "/ds/data"
        );

        foreach (
            var header in new[]
            {
                "Origin: https://other.example",
                "Origin: null",
                "Sec-Fetch-Site: cross-site",
            }
        )
        {
            Assert.Contains("--cors-origin", (await proxy.AskAsync(Update, header)).Body);
            Assert.Equal(403, await proxy.StatusOfAsync("POST /ds/data?default x", header));
        }

        Assert.Empty(endpoint.Requests);
        Assert.Equal(200, await proxy.StatusOfAsync(Update));
        Assert.Equal(200, await proxy.StatusOfAsync(Update, $"Origin: {proxy.Url}"));
        Assert.Equal(
            200,
            await proxy.StatusOfAsync(Update, "Origin: https://app.example", "Sec-Fetch-Site: cross-site")
        );
    }

    [Theory]
    [InlineData("*", true)]
    [InlineData("none", false)]
    public async Task Start_up_warns_of_updates_that_are_open_to_any_origin(string origin, bool warns)
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await ProxyProcess.StartAsync(
            "--upstream",
            endpoint.Url,
            "--allow-updates",
            "--cors-origin",
            origin
        );

        await proxy.AskAsync("GET /healthz");
        await proxy.Process.TerminateAsync();

        Assert.Equal(warns, proxy.Process.Output.Contains("Updates are open", StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_update_that_the_query_URL_turns_away_goes_to_the_usual_URL_or_gets_a_hint()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync(
            "--allow-updates",
            "--upstream-connections",
            "1"
        );
        var updateStatus = 404;
        endpoint.Script = (request, response) =>
            ScriptedEndpoint.SendAsync(
                response,
                request.Target == "/ds/update" ? updateStatus : 400,
                request.Target
            );

        var refusal = await proxy.AskAsync(Update);
        Assert.Equal((400, "/ds/sparql"), (refusal.Status, refusal.Body));
        Assert.Contains("--upstream-update", refusal["Portolan-Hint"]);

        updateStatus = 200;
        endpoint.Requests.Clear();
        Assert.Equal(200, await proxy.StatusOfAsync(Update));
        Assert.Equal(200, await proxy.StatusOfAsync(Update));
        Assert.Equal(
            ["/ds/sparql", "/ds/update", "/ds/update"],
            endpoint.Requests.Select(request => request.Target)
        );
    }

    [Fact]
    public async Task Graph_Store_writes_go_to_the_host_of_updates_and_links_name_the_proxy()
    {
        await using var reader = await ScriptedEndpoint.StartAsync();
        await using var writer = await ScriptedEndpoint.StartAsync();
        await using var proxy = await reader.StartProxyAsync(
            "--allow-updates",
            "--forward",
            "/ds/data",
            "--upstream-update",
            writer.Origin + "/ds/update",
            "--path-base",
            "/graph"
        );
        writer.Answer(201, "", $"Location: {writer.Origin}/ds/data?graph=new");

        var created = await proxy.AskAsync("POST /graph/ds/data triples");
        await proxy.AskAsync("GET /ds/data?graph=new");

        Assert.Equal($"{proxy.Url}/graph/ds/data?graph=new", created["Location"]);
        Assert.Equal(("POST", "GET"), (writer.Requests.Single().Method, reader.Requests.Single().Method));
        (string Sent, string Shown)[] links =
        [
            ($"{reader.Url}?query=x", $"{proxy.Url}/sparql?query=x"),
            ("/ds/sparql?query=x", "/sparql?query=x"),
            ("https://login.example/", "https://login.example/"),
        ];
        foreach (var (sent, shown) in links)
        {
            reader.Answer(302, "", $"Location: {sent}");
            Assert.Equal(shown, (await proxy.AskAsync(Ask))["Location"]);
        }
    }
}
