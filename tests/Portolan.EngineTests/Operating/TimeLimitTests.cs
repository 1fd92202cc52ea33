using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Portolan.EngineTests.Gateway;
using Portolan.Testing;
using static Portolan.EngineTests.Gateway.Exchanges;

namespace Portolan.EngineTests.Operating;

/// <summary>Each time limit a millisecond before its end and a millisecond after, on an injected clock.</summary>
public sealed class TimeLimitTests : IAsyncLifetime
{
    private const string Region = "GET /region?seed=urn:x:a&expr=<urn:x:p>";
    private const string Degree = "GET /sparql?query=SELECT*{BIND(<urn:portolan:degree>(<urn:x:a>)AS?d)}";

    private readonly WatchedClock _clock = new();
    private readonly TaskCompletionSource _release = new();
    private ScriptedEndpoint _endpoint = null!;
    private Relay _relay = null!;

    public static TheoryData<bool> Edges => [false, true];

    public async ValueTask InitializeAsync()
    {
        _endpoint = await ScriptedEndpoint.StartAsync();
        _relay = await Relay.StartAsync((await Engines.GetAsync(EngineKind.Jena)).SparqlUrl);
    }

    public async ValueTask DisposeAsync()
    {
        await _endpoint.DisposeAsync();
        await _relay.DisposeAsync();
    }

    [Theory]
    [InlineData(Region + "&timeout=7", "timeout=7", "--cache-ttl", "0")]
    [InlineData(Region, "timeout=7", "--timeout-ceiling", "7")]
    [InlineData(Degree, "7 seconds", "--query-timeout", "7")]
    [InlineData(Update, "--upstream-timeout 70", "--upstream-timeout", "70")]
    public async Task The_time_for_an_answer(string line, string cause, string flag, string value)
    {
        var seconds = line == Update ? 70 : 7;
        foreach (var isPast in new[] { false, true })
        {
            var release = new TaskCompletionSource();
            _relay.Reset();
            _relay.Script = _ => Fault.HoldUntil(release.Task);
            await using var proxy = await StartBeforeEngineAsync(flag, value, "--allow-updates");
            var asking = proxy.AskAsync(line);
            await Eventually.HoldsAsync(() => _relay.Count > 0);

            _clock.AdvanceToEdge(seconds, isPast);

            await AssertOutcomeAsync(asking, release, isPast, 504, cause);
        }
    }

    [Theory]
    [MemberData(nameof(Edges))]
    public async Task The_time_for_one_generated_query(bool isPast)
    {
        _relay.Next(Fault.HoldUntil(_release.Task));
        await using var proxy = await StartBeforeEngineAsync("--crawl-timeout", "7");
        var asking = proxy.AskAsync(Region);
        await Eventually.HoldsAsync(() => _relay.Count > 0);

        _clock.AdvanceToEdge(7, isPast);

        await AssertOutcomeAsync(asking, _release, isPast, 504, "--crawl-timeout 7");
    }

    [Theory]
    [MemberData(nameof(Edges))]
    public async Task The_time_for_a_look_ahead(bool isPast)
    {
        _relay.Next(Fault.HoldUntil(_release.Task));
        await using var proxy = await StartBeforeEngineAsync("--look-ahead", "3");
        var asking = proxy.StatusOfAsync(Region + "{3}&explain=false");
        await Eventually.HoldsAsync(() => _relay.Count > 0);

        _clock.AdvanceToEdge(3, isPast);
        if (!isPast)
        {
            _release.SetResult();
        }

        Assert.Equal(200, await asking);
        Assert.Equal(isPast ? 2 : 1, _relay.Count);
    }

    [Theory]
    [InlineData(
        false,
        "--upstream-queue-timeout",
        "--upstream-connections",
        "POST /sparql query=ASK{FILTER(RAND()<2)}"
    )]
    [InlineData(
        true,
        "--upstream-queue-timeout",
        "--upstream-connections",
        "POST /sparql query=ASK{FILTER(RAND()<2)}"
    )]
    [InlineData(false, "--exploration-wait", "--max-explorations", Region)]
    [InlineData(true, "--exploration-wait", "--max-explorations", Region)]
    public async Task The_wait_for_a_turn(bool isPast, string wait, string places, string line)
    {
        _relay.Next(Fault.HoldUntil(_release.Task));
        await using var proxy = await StartBeforeEngineAsync(wait, "7", places, "1");
        var first = proxy.StatusOfAsync(line);
        await Eventually.HoldsAsync(() => _relay.Count > 0);
        var second = proxy.AskAsync(line);
        await _clock.WaitForTimerAsync(7);

        _clock.AdvanceToEdge(7, isPast);

        await AssertOutcomeAsync(second, _release, isPast, 503, " 7");
        Assert.Equal(200, await first);
    }

    [Theory]
    [MemberData(nameof(Edges))]
    public async Task The_time_for_the_engines_own_closure(bool isPast)
    {
        var engine = await Engines.GetAsync(EngineKind.Jena);
        var graph = await engine.LoadAsync("<urn:x:a> <urn:x:p> <urn:x:b> .");
        _relay.Next(Fault.HoldUntil(_release.Task));
        await using var proxy = await StartBeforeEngineAsync("--closure-timeout", "7", "--look-ahead", "1");
        var asking = proxy.StatusOfAsync($"{Region}*&default-graph-uri={graph}");
        await Eventually.HoldsAsync(() => _relay.Count > 0);

        _clock.AdvanceToEdge(7, isPast);
        if (!isPast)
        {
            _release.SetResult();
        }

        Assert.Equal(200, await asking);
        Assert.Equal(isPast, _relay.Count > 1);
    }

    [Fact]
    public async Task The_life_of_a_catalogue()
    {
        var engine = await Engines.GetAsync(EngineKind.Jena);
        var graph = await engine.LoadAsync("<urn:x:a> a <urn:x:Thing> .");
        await using var proxy = await StartBeforeEngineAsync(
            "--catalog",
            "auto",
            "--catalog-max-age",
            "700",
            "--catalog-check",
            "9000",
            "--catalog-yield",
            "0"
        );
        var catalog = Catalog.CatalogRoutes.Of(proxy, graph);
        var overview = catalog.OverviewAsync();

        // A build waits for a quiet moment, which comes only if the clock moves.
        await Eventually.HoldsAsync(async () =>
        {
            _clock.Advance(TimeSpan.FromMilliseconds(10));
            return overview.IsCompleted && await IsReadyAsync();
        });
        var built = (await catalog.StatusAsync()).GetProperty("asOf").GetDateTimeOffset();

        // asOf is rounded down to a millisecond.
        _clock.SetUtcNow(built + TimeSpan.FromSeconds(700) - TimeSpan.FromMilliseconds(1));
        Assert.True(await IsReadyAsync());
        _clock.Advance(TimeSpan.FromMilliseconds(3));
        Assert.False(await IsReadyAsync());

        async Task<bool> IsReadyAsync() =>
            (await catalog.StatusAsync()).GetProperty("state").GetString() == "ready";
    }

    [Theory]
    [MemberData(nameof(Edges))]
    public async Task The_time_for_a_document(bool isPast)
    {
        _endpoint.Script = async (_, response) =>
        {
            await _release.Task;
            await ScriptedEndpoint.SendAsync(
                response,
                200,
                "</a> <urn:x:p> <urn:x:b> .",
                "Content-Type: text/turtle"
            );
        };
        await using var proxy = await StartAsync(
            "--linked-data",
            _endpoint.Origin + "/",
            "--document-timeout",
            "7"
        );
        var asking = proxy.AskAsync($"GET /region?seed={_endpoint.Origin}/a&expr=_");
        await Eventually.HoldsAsync(() => !_endpoint.Requests.IsEmpty);

        _clock.AdvanceToEdge(7, isPast);

        await AssertOutcomeAsync(asking, _release, isPast, 504, "--document-timeout");
    }

    [Theory]
    [MemberData(nameof(Edges))]
    public async Task The_hold_on_a_reply(bool isPast)
    {
        _endpoint.Script = async (_, response) =>
        {
            await ScriptedEndpoint.SendAsync(response, body: ScriptedEndpoint.True[..^1]);
            await _release.Task;
            await response.WriteAsync("}");
        };
        await using var proxy = await _endpoint.StartProxyAsync(_clock);
        var asking = proxy.Client.GetAsync("/sparql?query=ASK{}", HttpCompletionOption.ResponseHeadersRead);
        await _clock.WaitForTimerAsync(0.5);

        _clock.AdvanceToEdge(0.5, isPast);
        if (isPast)
        {
            await asking;
        }

        _release.SetResult();
        using var response = await asking;
        Assert.Equal(isPast, response.Headers.TransferEncodingChunked == true);
        Assert.Equal(ScriptedEndpoint.True, await response.Content.ReadAsStringAsync());
    }

    [Theory]
    [InlineData(false, Ask)]
    [InlineData(true, Ask)]
    [InlineData(false, Region)]
    [InlineData(true, Region)]
    public async Task The_life_of_a_cached_answer(bool isPast, string line)
    {
        await using var proxy = await StartBeforeEngineAsync();
        Assert.Equal(200, await proxy.StatusOfAsync(line));
        _relay.Reset();

        _clock.AdvanceToEdge(300, isPast);

        Assert.Equal(200, await proxy.StatusOfAsync(line));
        Assert.Equal(isPast, _relay.Count > 0);
    }

    [Theory]
    [InlineData(false, 429, "60", "86400")]
    [InlineData(true, 429, "60", "86400")]
    [InlineData(false, 503, "9999", "60")]
    [InlineData(true, 503, "9999", "60")]
    public async Task The_pause_that_the_endpoint_asks_for(bool isPast, int status, string asked, string most)
    {
        await using var proxy = await _endpoint.StartProxyAsync(_clock, "--upstream-max-pause", most);
        _endpoint.Answer(status, "", $"Retry-After: {asked}");
        await proxy.AskAsync(Ask);
        _endpoint.Answer();

        _clock.AdvanceToEdge(60, isPast);

        Assert.Equal(isPast ? 200 : 429, await proxy.StatusOfAsync(Ask));
    }

    [Theory]
    [MemberData(nameof(Edges))]
    public async Task The_rest_of_a_replica_that_failed(bool isPast)
    {
        await using var proxy = await _endpoint.StartProxyAsync(
            _clock,
            "--upstream",
            _relay.SparqlUrl,
            "--upstream-balance",
            "first",
            "--cache-ttl",
            "0"
        );
        _endpoint.Answer(503, "Service unavailable");
        Assert.Equal(200, await proxy.StatusOfAsync(Ask));
        _endpoint.Answer();

        _clock.AdvanceToEdge(10, isPast);

        Assert.Equal(200, await proxy.StatusOfAsync(Ask));
        Assert.Equal(isPast ? 1 : 2, _relay.Count);
    }

    [Theory]
    [MemberData(nameof(Edges))]
    public async Task The_life_of_a_trail(bool isPast)
    {
        await using var proxy = await _endpoint.StartProxyAsync(_clock);
        var trail = (await proxy.AskAsync("POST /trails"))["Location"];

        _clock.AdvanceToEdge(3600, isPast);

        Assert.Equal(isPast ? 404 : 200, await proxy.StatusOfAsync($"GET {trail}"));
    }

    [Theory]
    [MemberData(nameof(Edges))]
    public async Task The_interval_of_a_clients_rate(bool isPast)
    {
        await using var proxy = await _endpoint.StartProxyAsync(_clock, "--client-rate", "0.1");
        await proxy.AskAsync(Ask);

        _clock.AdvanceToEdge(10, isPast);

        Assert.Equal(isPast ? 200 : 429, await proxy.StatusOfAsync(Ask));
    }

    [Fact]
    public async Task The_delay_before_a_shutdown()
    {
        await using var proxy = await _endpoint.StartProxyAsync(_clock, "--shutdown-delay", "70");
        var host = proxy.Services.GetRequiredService<Microsoft.Extensions.Hosting.IHost>();
        var stopping = host.StopAsync();
        await _clock.WaitForTimerAsync(70);

        _clock.AdvanceToEdge(70, isPast: false);
        Assert.Equal(200, await proxy.StatusOfAsync(Ask));
        _clock.Advance(TimeSpan.FromMilliseconds(2));
        await stopping;

        Assert.False(await Loopback.IsListeningAsync(new Uri(proxy.Url).Port));
    }

    /// <summary>Within the limit, the request succeeds once it is let go. Past it, it fails while it is still held.</summary>
    private static async Task AssertOutcomeAsync(
        Task<Exchange> asking,
        TaskCompletionSource release,
        bool isPast,
        int status,
        string cause
    )
    {
        if (!isPast)
        {
            release.SetResult();
            Assert.InRange((await asking).Status, 200, 204);
            return;
        }

        var failure = await asking;
        release.SetResult();
        Assert.Contains(cause, failure.Body);
        Assert.Equal(status, failure.Status);
    }

    private Task<ProxyHost> StartBeforeEngineAsync(params string[] flags) =>
        StartAsync(["--upstream", _relay.SparqlUrl, "--dialect", "jena", "--look-ahead", "0", .. flags]);

    private Task<ProxyHost> StartAsync(params string[] flags) =>
        ProxyHost.StartAsync(
            services => services.AddSingleton<TimeProvider>(_clock),
            ["--crawl-rate", "0", "--catalog", "off", .. flags]
        );
}
