using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Portolan.EngineTests.Harness;
using Portolan.Testing;
using static Portolan.EngineTests.Endpoints.HubTree;

namespace Portolan.EngineTests.Endpoints;

/// <summary><see cref="HubTree"/>, fetched through every kind of trouble.</summary>
public sealed class FaultTests
{
    private static readonly Dictionary<string, Func<RelayedRequest, Fault?>> Passing = new()
    {
        ["429"] = request => request.Number % 3 == 0 ? Fault.TooManyRequests(0) : null,
        ["503"] = request => request.Number % 2 == 0 ? Fault.Unavailable : null,
        ["509"] = request => request.Number % 3 == 0 ? Fault.Status(509) : null,
        ["Neptune's throttling"] = request =>
            request.Number % 3 == 0 ? Fault.Status(500, """{"code":"ThrottlingException"}""") : null,
        ["dropped connections"] = request => request.Number % 3 == 0 ? Fault.Drop : null,
        ["a silent cap of 100"] = _ => Fault.RowCap(100),
        ["a silent cap of 7 on some replies"] = request => request.Number % 3 == 0 ? Fault.RowCap(7) : null,
        ["too long"] = request => IsLarge(request) ? Fault.Status(413) : null,
        ["SP030"] = request =>
            IsLarge(request) ? Fault.Status(400, "Virtuoso 37000 Error SP030: Too many arguments") : null,
        ["Fuseki's time-out"] = request => IsLarge(request) ? Fault.Status(503, "Query timed out") : null,
        ["QLever's time-out"] = request => IsLarge(request) ? Fault.Status(429, "Operation timed out") : null,
        ["anytime answers to large buckets"] = request => IsLarge(request) ? Fault.Anytime : null,
        ["Virtuoso's functions forbidden"] = request =>
            request.Query.Contains("bif:") ? Fault.Status(400, "Virtuoso 37000 Error SP031") : null,
        ["one half reply"] = request => request.Number == 2 ? Fault.SilentHalfReply : null,
    };

    private static readonly Dictionary<string, Fault> Lasting = new()
    {
        ["half a reply"] = Fault.HalfReply,
        ["half a reply, silently"] = Fault.SilentHalfReply,
        ["error text after a 200"] = Fault.ErrorAfter200,
        ["error text after a whole document"] = Fault.Edit(
            (_, body) => body + "!!!!>># An error has occurred\n"
        ),
        ["an anytime answer"] = Fault.Anytime,
        ["a login page"] = Fault.LoginPage,
        ["a redirect"] = Fault.Status(302),
        ["an emptied result"] = Fault.RowCap(0),
        ["an empty body"] = Fault.Edit((_, _) => ""),
    };

    public static MatrixTheoryData<EngineKind, string, int> PassingFaults =>
        new([EngineKind.Virtuoso, EngineKind.Jena, .. Engines.Given], Passing.Keys, [0, 3]);

    public static MatrixTheoryData<EngineKind, string> LastingFaults =>
        new([EngineKind.Virtuoso, EngineKind.Jena, .. Engines.Given], Lasting.Keys);

    [Theory]
    [MemberData(nameof(PassingFaults))]
    public async Task The_answer_is_whole_through(EngineKind kind, string fault, int lookAhead)
    {
        await using var served = await StartAsync(kind, "--look-ahead", $"{lookAhead}");
        served.Relay.Script = Passing[fault];

        AssertWhole(await served.AskAsync("/region", Crawl));
    }

    [Theory]
    [MemberData(nameof(LastingFaults))]
    public async Task The_answer_is_a_5xx_and_the_cache_stays_clean_after(EngineKind kind, string fault)
    {
        await using var served = await StartAsync(kind, "--crawl-retries", "1");
        await served.AskAsync("/region", ("seed", Ns + "hub"), ("expr", "_"));
        served.Relay.Script = _ => Lasting[fault];

        using var spoiled = await served.GetAsync("/region", Crawl);
        served.Relay.Reset();

        Assert.InRange((int)spoiled.StatusCode, 502, 504);
        AssertWhole(await served.AskAsync("/region", Crawl));
    }

    [Theory]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    public async Task An_unknown_engine_proves_its_replies_by_counting(EngineKind kind)
    {
        await using var served = await StartAsync(kind, "--dialect", "generic");
        served.Relay.Script = _ => Fault.RowCap(100);

        AssertWhole(await served.AskAsync("/region", Crawl));
    }

    [Fact]
    public async Task A_sample_that_differs_at_each_evaluation_is_not_taken_for_a_truncated_reply()
    {
        await using var served = await StartAsync(EngineKind.Jena, "--dialect", "generic");
        var source = served.Proxy.Services.GetRequiredService<Graphs.IGraphSource>();
        using var budget = new Graphs.Budget();
        var visit = new Graphs.Visit(budget) { Dataset = new Graphs.Dataset([served.Dataset[0].Value], []) };
        var sample = new Graphs.Selection(
            ["s"],
            "SELECT ?s WHERE { ?s ?p ?o FILTER(RAND() < 0.5) } LIMIT 600"
        );

        var rows = await source.SelectAsync(visit, sample);

        Assert.NotEmpty(rows);
        Assert.True(budget.Complete);
        Assert.DoesNotContain(served.Relay.Requests, request => request.Query.Contains("COUNT"));

        served.Relay.Script = _ => Fault.RowCap(100);
        var capped = await source.SelectAsync(
            visit,
            new Graphs.Selection(["o"], "SELECT ?o WHERE { ?s ?p ?o } LIMIT 5000")
        );

        Assert.Equal(3 * Children, capped.Count);
    }

    [Theory]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    public async Task Unsorted_pages_that_overlap_are_read_again_in_order(EngineKind kind)
    {
        await using var served = await StartAsync(kind, "--bucket-rows", "200");
        served.Relay.Script = request =>
            request.Query.Contains("OFFSET 199", StringComparison.Ordinal) && !IsOrdered(request)
                ? Fault.Edit((_, body) => System.Text.RegularExpressions.Regex.Replace(body, @"/n\d+", "/n0"))
                : null;

        AssertWhole(await served.AskAsync("/region", Crawl));
        Assert.Contains(served.Relay.Requests, IsOrdered);

        static bool IsOrdered(RelayedRequest request) =>
            request.Query.Contains("ORDER BY", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(EngineKind.Virtuoso, "text/csv")]
    [InlineData(EngineKind.Jena, "ARQ/function#bnode")]
    public async Task An_engine_is_known_without_its_headers(EngineKind kind, string sign)
    {
        await using var served = await StartAsync(kind);
        served.Relay.Script = _ =>
            Fault.Edit(
                (response, body) =>
                {
                    response.Headers.Remove("Server");
                    response.Headers.Remove("Fuseki-Request-Id");
                    return body;
                }
            );

        AssertWhole(await served.AskAsync("/region", Crawl));
        Assert.Contains(
            sign,
            served.Relay.Requests[^1].Headers["Accept"] + served.Relay.Requests[^1].Query,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Retry_After_pauses_the_queries_of_other_requests_too()
    {
        await using var served = await StartAsync(EngineKind.Virtuoso);
        served.Relay.Next(Fault.TooManyRequests(3600));

        using var first = await served.GetAsync("/region", Crawl);
        using var second = await served.GetAsync("/region", ("seed", Ns + "n1"), ("expr", "_"));

        Assert.Equal(
            (HttpStatusCode.ServiceUnavailable, HttpStatusCode.ServiceUnavailable),
            (first.StatusCode, second.StatusCode)
        );
        Assert.InRange(second.Headers.RetryAfter!.Delta!.Value.TotalSeconds, 3000, 3601);
        Assert.Equal(1, served.Relay.Count);
    }

    [Fact]
    public async Task A_short_Retry_After_is_waited_out()
    {
        await using var served = await StartAsync(EngineKind.Virtuoso);
        served.Relay.Next(Fault.TooManyRequests(1));

        AssertWhole(await served.AskAsync("/region", Crawl));
        Assert.True(
            served.Relay.Requests[1].Arrived - served.Relay.Requests[0].Arrived >= TimeSpan.FromSeconds(0.99)
        );
    }

    [Fact]
    public async Task The_breaker_spares_an_endpoint_that_keeps_failing()
    {
        await using var served = await StartAsync(
            EngineKind.Virtuoso,
            "--crawl-retries",
            "0",
            "--look-ahead",
            "0"
        );
        served.Relay.Script = _ => Fault.Status(500);

        var statuses = new List<HttpStatusCode>();
        while (statuses.Count < 500 && !statuses.Contains(HttpStatusCode.ServiceUnavailable))
        {
            using var response = await served.GetAsync("/region", Crawl);
            statuses.Add(response.StatusCode);
        }

        Assert.Equal(
            (HttpStatusCode.BadGateway, HttpStatusCode.ServiceUnavailable),
            (statuses[0], statuses[^1])
        );
        Assert.Equal(statuses.Count - 1, served.Relay.Count);
    }

    [Fact]
    public async Task Concurrent_requests_share_one_rate_and_one_set_of_connections()
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        var graph = await engine.LoadAsync(Triples);
        await using var relay = await Relay.StartAsync(engine.SparqlUrl);
        await using var proxy = await ProxyHost.StartAsync(
            "--upstream",
            relay.SparqlUrl,
            "--crawl-rate",
            "20",
            "--crawl-connections",
            "2"
        );
        relay.Delay = TimeSpan.FromMilliseconds(20);
        var watch = System.Diagnostics.Stopwatch.StartNew();

        await Task.WhenAll(
            Enumerable
                .Range(0, 24)
                .Select(i =>
                    proxy.GetJsonAsync(
                        "/region",
                        ("seed", $"{Ns}n{i}"),
                        ("expr", $"<{Ns}p>"),
                        ("default-graph-uri", graph)
                    )
                )
        );

        Assert.InRange(relay.PeakConcurrency, 1, 2);
        Assert.InRange(relay.Count, 24, 3 + (20 * watch.Elapsed.TotalSeconds));
    }

    private static bool IsLarge(RelayedRequest request) =>
        request.Content.Length > 5000 || request.Query.Contains("bif:subseq");
}
