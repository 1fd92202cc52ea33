using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Http;
using Portolan.EngineTests.Gateway;
using Portolan.Testing;
using static Portolan.EngineTests.Gateway.Exchanges;

namespace Portolan.EngineTests.Operating;

/// <summary>
/// The limits that YARP, the sockets, the Redis client and the host keep by the system's clock. A busy machine can only make
/// them late, so each is shown to hold out until just before its time, and then to strike.
/// </summary>
public sealed class RealTimeLimitTests
{
    private const double Limit = 1;

    [Fact]
    public async Task The_silence_of_the_endpoint()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await endpoint.StartProxyAsync("--upstream-timeout", $"{Limit}");
        endpoint.Script = (_, response) => HangAsync(response);

        var failure = await StrikesAtTheLimitAsync(() => proxy.AskAsync(Ask));

        Assert.Equal(504, failure.Status);
        Assert.Contains("--upstream-timeout 1", failure.Body);
    }

    [Fact]
    public async Task The_wait_for_a_connection()
    {
        // The handshake of TLS is part of connecting, and this listener never answers it.
        using var silent = Listen();
        await using var proxy = await ProxyHost.StartAsync(
            "--upstream",
            $"https://{silent.LocalEndpoint}/sparql",
            "--upstream-connect-timeout",
            $"{Limit}"
        );

        var failure = await StrikesAtTheLimitAsync(() => proxy.AskAsync(Ask));

        Assert.Equal(502, failure.Status);
        Assert.Contains("cannot be reached", failure.Body);
    }

    [Fact]
    public async Task The_wait_for_Redis()
    {
        using var silent = Listen();
        await using var endpoint = await ScriptedEndpoint.StartAsync();

        var status = await StrikesAtTheLimitAsync(async () =>
        {
            await using var proxy = await endpoint.StartProxyAsync(
                "--redis",
                $"{silent.LocalEndpoint}",
                "--redis-timeout",
                $"{Limit}"
            );
            return await proxy.StatusOfAsync(Ask);
        });

        Assert.Equal(200, status);
    }

    [Fact]
    public async Task The_time_for_requests_to_finish_at_a_shutdown()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        await using var proxy = await ProxyProcess.StartAsync(
            "--upstream",
            endpoint.Url,
            "--shutdown-timeout",
            $"{Limit}"
        );
        endpoint.Script = (_, response) => HangAsync(response);
        var asking = proxy.AskAsync("POST /sparql query=ASK{}");
        await Eventually.HoldsAsync(() => !endpoint.Requests.IsEmpty);

        await StrikesAtTheLimitAsync(proxy.Process.TerminateAsync);

        await Assert.ThrowsAsync<HttpRequestException>(() => asking);
    }

    private static Task HangAsync(HttpResponse response) =>
        Task.Delay(Timeout.Infinite, response.HttpContext.RequestAborted);

    private static TcpListener Listen()
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return listener;
    }

    private static async Task<T> StrikesAtTheLimitAsync<T>(Func<Task<T>> wait)
    {
        var watch = Stopwatch.StartNew();
        var outcome = await wait();
        Assert.InRange(watch.Elapsed.TotalSeconds, 0.95 * Limit, 24);
        return outcome;
    }
}
