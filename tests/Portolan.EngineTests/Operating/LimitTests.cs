using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;
using Fault = Portolan.Testing.Fault;

namespace Portolan.EngineTests.Operating;

/// <summary>Each limit just past its edge, and then at it, in a process that has 256 MB.</summary>
public sealed class LimitTests
{
    private const string Step = "ex:year";
    private const int Megabyte = 1 << 20;

    [Fact]
    public async Task The_size_of_a_request()
    {
        await using var proxy = await StartAsync();
        var lisp = new { seed = "ex:Lisp", expr = Step };

        await EdgeAsync(65_536, length => RegionAsync(proxy, Step.PadLeft(length)));
        await EdgeAsync(2_000, steps => RegionAsync(proxy, $"{Step}{{{steps}}}"));
        await EdgeAsync(64, depth => RegionAsync(proxy, Nested(Step, depth)));
        await EdgeAsync(64, depth => proxy.PostAsync("/facets", ("q", Nested("ex:C", depth - 1))));
        await EdgeAsync(256, branches => proxy.PostAsync("/facets", ("q", Any(branches))));
        await EdgeAsync(5_000_000, nodes => RegionAsync(proxy, Step, ("max-nodes", $"{nodes}")));
        await EdgeAsync(600, seconds => RegionAsync(proxy, Step, ("timeout", $"{seconds}")));
        await EdgeAsync(2_000, edges =>
            proxy.PostAsync("/associations", ("node", "ex:C"), ("node", "ex:Lisp"), ("budget", $"{edges}"))
        );
        await EdgeAsync(32, count =>
            proxy.Client.PostAsJsonAsync("/map/union", new { maps = Enumerable.Repeat(lisp, count) })
        );

        static string Nested(string text, int depth) =>
            new string('(', depth) + text + new string(')', depth);

        static string Any(int count) =>
            string.Join(" or ", Enumerable.Range(1900, count).Select(year => $"{Step} : {year}"));
    }

    [Fact]
    public async Task The_bytes_of_a_request()
    {
        await using var proxy = await StartAsync("--max-request-body", "4");

        using var tooLong = await proxy.Client.GetAsync(TargetOfLine(Megabyte + 1));
        Assert.Equal(HttpStatusCode.RequestUriTooLong, tooLong.StatusCode);
        Assert.Contains("true", await Http.TextAsync(await proxy.Client.GetAsync(TargetOfLine(Megabyte))));
        await EdgeAsync(4 * Megabyte, bytes =>
            SendAsync(proxy, "/sparql", "sparql-query", "ASK {}".PadRight(bytes))
        );
        await EdgeAsync(4 * Megabyte, bytes =>
            SendAsync(proxy, "/around", "json", """{ "seed": "ex:C" }""".PadRight(bytes))
        );

        static string TargetOfLine(int bytes) =>
            "/sparql?query=ASK%7B%7D".PadRight(bytes - "GET  HTTP/1.1\r\n".Length, '+');
    }

    [Fact]
    public async Task A_request_within_the_limits_that_memory_cannot_hold_is_told_so()
    {
        await using var proxy = await StartAsync();
        var query = $"ASK {{ VALUES ?x {{ {string.Concat(Enumerable.Repeat("1 ", 15 * Megabyte))} }} }}";

        using var refused = await SendAsync(proxy, "/sparql", "sparql-query", query);

        Assert.Equal(HttpStatusCode.ServiceUnavailable, refused.StatusCode);
        Assert.Contains("memory", (await GraphAnswer.BodyAsync(refused)).Text("detail"));
        Assert.Contains("pt:complete true", await Http.TextAsync(await RegionAsync(proxy, Step)));
    }

    [Fact]
    public async Task The_size_of_an_answer()
    {
        using var folder = new ScratchFolder();
        var chain = Enumerable.Range(1, 2_000).Select(i => $"<urn:x:{i}> <urn:x:p> <urn:x:{i + 1}> .");
        await using var proxy = await StartAsync(
            "--data",
            folder.Write("chain.nt", string.Join('\n', chain)),
            "--max-map-edges",
            "1500",
            "--max-query-rows",
            "1200"
        );

        await EdgeAsync(700, nodes => LastAsync("/region", nodes, ("max-nodes", "700")));
        await EdgeAsync(1_000, nodes => LastAsync("/region", nodes, ("format", "svg")));
        await EdgeAsync(1_500, edges => LastAsync("/map", edges + 1));
        await EdgeAsync(1_200, rows => proxy.PostAsync(
                "/sparql",
                (
                    "query",
                    $$"""
                    SELECT * { VALUES ?n { {{string.Join(' ', Enumerable.Range(1, rows))}} }
                        BIND(<urn:portolan:degree>(<urn:x:1>) AS ?d) }
                    """
                )
            ));

        Task<HttpResponseMessage> LastAsync(string route, int nodes, params (string, string)[] more) =>
            proxy.PostAsync(route, [("seed", $"urn:x:{2_002 - nodes}"), ("expr", "_*"), .. more]);
    }

    [Fact]
    public async Task The_number_of_trails()
    {
        await using var proxy = await StartAsync();
        for (var count = 0; count < 10_000; count++)
        {
            await Http.TextAsync(await proxy.PostAsync("/trails"));
        }

        using var refused = await proxy.PostAsync("/trails");

        Assert.Equal(HttpStatusCode.ServiceUnavailable, refused.StatusCode);
        Assert.Contains("--max-trails", await refused.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task The_bytes_of_a_reply()
    {
        var engine = await Engines.GetAsync(EngineKind.Jena);
        await using var relay = await Relay.StartAsync(engine.SparqlUrl);
        await using var proxy = await StartAsync(
            "--upstream",
            relay.SparqlUrl,
            "--dialect",
            "jena",
            "--max-reply",
            "1"
        );

        await EdgeAsync(
            Megabyte,
            bytes => PaddedAsync(bytes, "/facets", ("q", "<urn:x:a>")),
            sourceLimit: "--max-reply"
        );
        foreach (var (bytes, requests) in new[] { ((4 * Megabyte) + 1, 2), (4 * Megabyte, 1) })
        {
            relay.Reset();
            for (var time = 0; time < 2; time++)
            {
                Assert.Equal(
                    bytes,
                    (await Http.TextAsync(await PaddedAsync(bytes, "/sparql", ("query", "ASK {}")))).Length
                );
            }

            Assert.Equal(requests, relay.Count);
        }

        Task<HttpResponseMessage> PaddedAsync(int bytes, string route, (string, string) parameter)
        {
            relay.Script = _ => Fault.Edit((_, body) => body.PadLeft(bytes));
            return proxy.PostAsync(route, parameter);
        }
    }

    [Fact]
    public async Task The_requests_that_wait_for_the_endpoint()
    {
        var engine = await Engines.GetAsync(EngineKind.Jena);
        await using var relay = await Relay.StartAsync(engine.SparqlUrl);
        await using var proxy = await StartAsync("--upstream", relay.SparqlUrl, "--dialect", "jena");
        var release = new TaskCompletionSource();
        relay.Script = _ => Fault.HoldUntil(release.Task);

        var asked = Enumerable
            .Range(0, 64 + 512 + 1)
            .Select(i => proxy.GetAsync("/sparql", ("query", $"SELECT ({i} AS ?n) {{}}")))
            .ToList();
        var refused = await await Task.WhenAny(asked);
        release.SetResult();

        Assert.Equal(HttpStatusCode.ServiceUnavailable, refused.StatusCode);
        Assert.Equal(64 + 512, (await Task.WhenAll(asked)).Count(response => response.IsSuccessStatusCode));
    }

    [Fact]
    public async Task The_bytes_and_redirects_of_a_document()
    {
        await using var site = await LinkedDataSite.StartAsync();
        await using var proxy = await StartAsync(site.Flags);

        await EdgeAsync(
            16 * Megabyte,
            bytes => FollowAsync($"{bytes}", bytes),
            sourceLimit: "--document-size"
        );
        await EdgeAsync(
            5,
            redirects => FollowAsync("a", redirects: redirects),
            sourceLimit: "--document-redirects"
        );

        Task<HttpResponseMessage> FollowAsync(string name, int bytes = 0, int redirects = 1)
        {
            var via = string.Concat(Enumerable.Repeat("via/", redirects - 1));
            site.Documents[$"/doc/{name}"] = "<urn:x:a> <urn:x:p> <urn:x:b> .".PadRight(bytes);
            return proxy.PostAsync("/region", ("seed", $"{site.Url}/id/{via}{name}"), ("expr", "_"));
        }
    }

    private static Task<ProxyProcess> StartAsync(params string[] flags) =>
        ProxyProcess.StartAsync(
            new ProcessStartInfo(ProxyProcess.Binary)
            {
                Environment = { ["DOTNET_GCHeapHardLimit"] = "0x10000000" },
            },
            flags
        );

    private static Task<HttpResponseMessage> RegionAsync(
        RunningProxy proxy,
        string expression,
        params (string, string)[] more
    ) => proxy.PostAsync("/region", [("seed", "ex:C"), ("expr", expression), .. more]);

    private static Task<HttpResponseMessage> SendAsync(
        RunningProxy proxy,
        string route,
        string type,
        string body
    ) =>
        proxy.Client.SendAsync(
            new(HttpMethod.Post, route)
            {
                Content = new StringContent(body, null, $"application/{type}"),
                Headers = { ExpectContinue = true },
            }
        );

    /// <param name="sourceLimit">The flag of a limit on what the source sends. Any other refusal must give the number.</param>
    private static async Task EdgeAsync(
        int edge,
        Func<int, Task<HttpResponseMessage>> ask,
        string? sourceLimit = null
    )
    {
        using var past = await ask(edge + 1);
        Assert.InRange((int)past.StatusCode, 400, sourceLimit is null ? 499 : 502);
        Assert.NotInRange((int)past.StatusCode, 500, 501);
        Assert.Contains(sourceLimit ?? $"{edge}", (await past.Content.ReadAsStringAsync()).Replace(",", ""));

        using var at = await ask(edge);
        var (complete, type) = (at.Header("Portolan-Complete"), at.Content.Headers.ContentType?.MediaType);
        var text = await Http.TextAsync(at);
        Assert.NotEqual("false", complete);
        if (type == "text/turtle")
        {
            Assert.Contains("pt:complete true", text);
        }
    }
}
