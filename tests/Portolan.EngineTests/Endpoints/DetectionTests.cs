using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Portolan.EngineTests.Gateway;
using Portolan.Graphs;
using Portolan.Sources.Endpoints;
using Portolan.Testing;
using static Portolan.EngineTests.Endpoints.HubTree;
using Fault = Portolan.Testing.Fault;

namespace Portolan.EngineTests.Endpoints;

public sealed class DetectionTests
{
    private const string NoSigns = """{"head":{"vars":["sign","value"]},"results":{"bindings":[]}}""";

    [Theory]
    [InlineData(EngineKind.Virtuoso, "x-amzn-RequestId", "7f3a", Engine.Virtuoso)]
    [InlineData(EngineKind.Virtuoso, "Server", "Oxigraph/0.5", Engine.Virtuoso)]
    [InlineData(EngineKind.Jena, "Server", "Virtuoso/07.20", Engine.Jena)]
    [InlineData(EngineKind.Oxigraph, "x-amzn-RequestId", "7f3a", Engine.Generic)]
    [InlineData(EngineKind.Oxigraph, "Server", "wdqs", Engine.Generic)]
    [InlineData(EngineKind.Oxigraph, "Fuseki-Request-Id", "1", Engine.Generic)]
    public async Task Answers_outrank_the_headers_of_a_gateway(
        EngineKind kind,
        string header,
        string value,
        Engine expected
    )
    {
        await using var served = await StartAsync(kind);
        served.Relay.Script = _ =>
            Fault.Edit(
                (response, body) =>
                {
                    response.Headers.Remove("Server");
                    response.Headers.Remove("Fuseki-Request-Id");
                    response.Headers.TryAddWithoutValidation(header, value);
                    return body;
                }
            );

        Assert.Equal(expected, await IdentifyAsync(served.Proxy));
        AssertWhole(await served.AskAsync("/region", Crawl));
    }

    [Theory]
    [InlineData(
        "queryHints#optimizer",
        """{"sign":{"type":"literal","value":"blazegraph"}}""",
        Engine.Blazegraph
    )]
    [InlineData("QueryHints#joinOrder", """{"sign":{"type":"literal","value":"neptune"}}""", Engine.Neptune)]
    [InlineData(
        "builtin-functions/isGeoPoint",
        """{"sign":{"type":"literal","value":"false"}}""",
        Engine.QLever
    )]
    [InlineData(
        "ontotext.com/sparql/functions",
        """{"sign":{"type":"literal","value":"3.14"}}""",
        Engine.GraphDb
    )]
    public async Task An_engine_behind_a_plain_web_server_is_known_by_what_it_alone_answers(
        string sign,
        string row,
        Engine expected
    )
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        endpoint.Script = (request, response) =>
        {
            var variables = IsFingerprint(request) ? """["sign","value"]""" : """["sign"]""";
            var rows = request.Query.Contains(sign, StringComparison.Ordinal) ? row : "";
            var body = $$$"""{"head":{"vars":{{{variables}}}},"results":{"bindings":[{{{rows}}}]}}""";
            return ScriptedEndpoint.SendAsync(response, 200, body, "Server: Jetty(9.4)");
        };
        await using var proxy = await endpoint.StartProxyAsync();

        Assert.Equal(expected, await IdentifyAsync(proxy));
    }

    [Theory]
    [InlineData("Server: Jetty(9.4)", Engine.Generic)]
    [InlineData("Server: GraphDB/9.11 RDF4J/3.7", Engine.GraphDb)]
    [InlineData("Content-Disposition: attachment; filename=query-result.srj", Engine.Rdf4j)]
    public async Task Probes_that_get_500_are_sent_once_and_leave_it_to_the_headers(
        string header,
        Engine expected
    )
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        endpoint.Script = (request, response) =>
            IsFingerprint(request)
                ? ScriptedEndpoint.SendAsync(response, 200, NoSigns, header)
                : ScriptedEndpoint.SendAsync(response, 500, "unknown function");
        await using var proxy = await endpoint.StartProxyAsync();

        Assert.Equal((expected, expected), (await IdentifyAsync(proxy), await IdentifyAsync(proxy)));
        Assert.Equal(1 + EngineSigns.Probes.Count, endpoint.Requests.Count);
    }

    [Fact]
    public async Task Detection_outlives_a_request_that_runs_out_of_time()
    {
        await using var served = await StartAsync(EngineKind.Jena);
        var release = new TaskCompletionSource();
        served.Relay.Next(Fault.HoldUntil(release.Task));

        using var late = await served.GetAsync("/region", [.. Crawl, ("timeout", "0.2")]);
        release.SetResult();

        Assert.Equal(HttpStatusCode.GatewayTimeout, late.StatusCode);
        AssertWhole(await served.AskAsync("/region", Crawl));
        Assert.Single(served.Relay.Requests, IsFingerprint);
    }

    [Fact]
    public async Task An_endpoint_that_refuses_the_first_probe_is_still_used()
    {
        await using var served = await StartAsync(EngineKind.Jena);
        served.Relay.Script = request =>
            IsFingerprint(request) ? Fault.Status(400, "Not allowed here") : null;

        AssertWhole(await served.AskAsync("/region", Crawl));
        Assert.Equal(Engine.Jena, await IdentifyAsync(served.Proxy));
    }

    [Theory]
    [InlineData("blazegraph")]
    [InlineData("qlever")]
    [InlineData("rdf4j")]
    [InlineData("graphdb")]
    public async Task A_dialect_that_is_named_wrongly_merges_no_blank_nodes_and_loses_no_rows(string dialect)
    {
        var blanks = string.Concat(
            Enumerable.Range(0, 6).Select(i => $"<{Ns}hub> <{Ns}p> <{Ns}n{i}> . <{Ns}n{i}> <{Ns}q> [] .\n")
        );
        await using var served = await Harness.ServedGraph.StartAsync(
            EngineKind.Jena,
            blanks,
            "--dialect",
            dialect,
            "--bucket-nodes",
            "2"
        );

        var answer = await served.AskAsync("/region", Crawl);

        Assert.Equal((13, 12), (answer.Nodes.Length, answer.Edges.Length));
    }

    private static bool IsFingerprint(RelayedRequest request) => request.Query == EngineSigns.Fingerprint;

    private static async Task<Engine> IdentifyAsync(ProxyHost proxy)
    {
        using var budget = new Budget();
        return await proxy.Services.GetRequiredService<IGraphSource>().IdentifyAsync(new Visit(budget));
    }
}
