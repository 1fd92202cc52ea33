using static Portolan.EngineTests.Gateway.Exchanges;

namespace Portolan.EngineTests.Gateway;

/// <summary>The ways in which a page could read what its origin may not.</summary>
public sealed class BrowserGuardTests
{
    [Theory]
    [InlineData("none", "X-None: 1")]
    [InlineData("*", "Authorization: Basic YTpi")]
    public async Task An_answer_that_is_not_for_every_page_is_never_a_script_or_a_page_of_the_proxys_origin(
        string origin,
        string header
    )
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync(
            "--cors-origin",
            origin,
            "--forward",
            "/other"
        );
        endpoint.Answer(200, "document.write(1)", "Content-Type: application/javascript");

        foreach (var line in new[] { Ask, "GET /other?query=ASK{}" })
        {
            Assert.Equal(403, await proxy.StatusOfAsync($"{line}&callback=f", header));
            var script = await proxy.AskAsync(line, header);
            Assert.StartsWith("text/plain", script["Content-Type"]);
            Assert.StartsWith("sandbox", script["Content-Security-Policy"]);
            Assert.Equal("nosniff", script["X-Content-Type-Options"]);
        }
    }

    [Fact]
    public async Task JSONP_works_where_any_page_may_read()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync();

        var script = await proxy.AskAsync($"{Ask}&callback=f");

        Assert.Equal((200, ""), (script.Status, script["X-Content-Type-Options"]));
        Assert.Equal("nosniff", (await proxy.AskAsync(Ask))["X-Content-Type-Options"]);
    }

    [Theory]
    [InlineData(200, "localhost:PORT", "X-None: 1")]
    [InlineData(200, "[::1]:PORT", "X-None: 1")]
    [InlineData(403, "rebound.example:PORT", "X-None: 1")]
    [InlineData(403, "rebound.example", "X-None: 1")]
    [InlineData(200, "sparql.example", "X-Forwarded-For: 192.0.2.1")]
    [InlineData(403, "sparql.example", "X-Forwarded-For: 192.0.2.1", "--cors-origin", "none")]
    [InlineData(200, "sparql.example", "X-None: 1", "--cors-origin", "none", "--trusted-proxy", "127.0.0.1")]
    [InlineData(403, "rebound.example:PORT", "X-Forwarded-Host: localhost", "--trusted-proxy", "127.0.0.1")]
    [InlineData(200, "sparql.example:PORT", "X-None: 1", "--allowed-host", "sparql.example")]
    [InlineData(403, "other.example", "Via: 1.1 front", "--allowed-host", "sparql.example")]
    [InlineData(200, "other.example", "X-None: 1", "--allowed-host", "*")]
    public async Task On_loopback_a_foreign_host_name_is_refused(
        int status,
        string host,
        string header,
        params string[] flags
    )
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync(flags);
        var port = $"{new Uri(proxy.Url).Port}";

        Assert.Equal(status, await proxy.StatusOfAsync(Ask, $"Host: {host.Replace("PORT", port)}", header));
    }
}
