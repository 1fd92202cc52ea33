using Microsoft.Extensions.DependencyInjection;
using Portolan.EngineTests.Gateway;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.EngineTests.Operating;

public sealed class RequestMemoryTests
{
    private const int Megabyte = 1 << 20;

    [Theory]
    [InlineData("/sparql", "sparql-query", "ASK { VALUES ?x { ", "1 ", "} }")]
    [InlineData("/sparql", "x-www-form-urlencoded", "query=ASK{}", "&a", "")]
    [InlineData("/region", "json", "{\"seed\":[", "1,", "1]}")]
    [InlineData("/map/union", "turtle", "<a> <b> (", "[]", ") .")]
    [InlineData("/sparql", "sparql-query", "ASK {}", "                ", "")]
    public async Task A_body_that_the_budget_cannot_hold_is_refused_before_the_work(
        string route,
        string type,
        string start,
        string filler,
        string end
    )
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync("--exploration-memory", "16");
        var body = start + string.Concat(Enumerable.Repeat(filler, Megabyte / 4)) + end;

        foreach (var isChunked in new[] { false, true })
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, route);
            request.Content = new StringContent(body, null, $"application/{type}");
            request.Headers.TransferEncodingChunked = isChunked;
            using var refusal = await proxy.Client.SendAsync(request);

            Assert.Equal(503, (int)refusal.StatusCode);
            Assert.Contains("--exploration-memory", await refusal.Content.ReadAsStringAsync());
        }

        Assert.Empty(endpoint.Requests);
        Assert.Equal(0, proxy.Services.GetRequiredService<MemoryAllowance>().Held);
    }

    [Fact]
    public async Task Bodies_share_the_budget_until_their_requests_end()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync(
            "--exploration-memory",
            "12",
            "--cache-ttl",
            "0"
        );
        var release = new TaskCompletionSource();
        endpoint.Script = async (_, response) =>
        {
            await release.Task;
            await ScriptedEndpoint.SendAsync(response);
        };
        var large = "POST /sparql query=ASK{}".PadRight(Megabyte, '+');

        var first = proxy.StatusOfAsync(large);
        await Eventually.HoldsAsync(() => !endpoint.Requests.IsEmpty);
        Assert.Equal(503, await proxy.StatusOfAsync(large));
        release.SetResult();

        Assert.Equal(200, await first);
        await Eventually.HoldsAsync(() => proxy.Services.GetRequiredService<MemoryAllowance>().Held == 0);
        Assert.Equal(200, await proxy.StatusOfAsync(large));
    }
}
