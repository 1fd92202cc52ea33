using System.Net;
using Microsoft.AspNetCore.Http;
using Portolan.EngineTests.Gateway;
using Portolan.EngineTests.Harness;
using Portolan.Sources.Endpoints;
using Portolan.Testing;
using static Portolan.EngineTests.Endpoints.HubTree;

namespace Portolan.EngineTests.Endpoints;

/// <summary>Endpoints that take only some of the protocol's methods and formats.</summary>
public sealed class NegotiationTests
{
    private const string Xml = "application/sparql-results+xml";

    [Theory]
    [InlineData(EngineKind.Virtuoso, 405)]
    [InlineData(EngineKind.Jena, 405)]
    [InlineData(EngineKind.Jena, 403)]
    [InlineData(EngineKind.Jena, 200)]
    public async Task An_endpoint_that_takes_only_GET_gets_buckets_that_fit_a_URL(EngineKind kind, int status)
    {
        await using var served = await StartAsync(kind, "--crawl-url-length", "3000");
        served.Relay.Script = request =>
            request.Method == "GET" ? null : Fault.Status(status, "<html></html>", "text/html");

        AssertWhole(await served.AskAsync("/region", Crawl));

        var sent = served.Relay.Requests;
        Assert.InRange(sent.Max(request => request.Target.Length), 1000, 3000);
        Assert.All(sent.SkipWhile(request => request.Method != "GET"), request =>
            Assert.Equal("GET", request.Method)
        );
    }

    [Fact]
    public async Task A_shorter_limit_on_URLs_is_learned()
    {
        await using var served = await StartAsync(EngineKind.Jena, "--dialect", "jena");
        served.Relay.Script = request =>
            request switch
            {
                { Method: not "GET" } => Fault.Status(405),
                { Target.Length: > 2048 } => Fault.Status(414),
                _ => null,
            };

        AssertWhole(await served.AskAsync("/region", Crawl));
    }

    [Theory]
    [InlineData(EngineKind.Virtuoso, Xml)]
    [InlineData(EngineKind.Virtuoso, Http.JsonResults)]
    [InlineData(EngineKind.Jena, Xml)]
    public async Task An_endpoint_that_refuses_other_formats_is_asked_for_its_own(
        EngineKind kind,
        string format
    )
    {
        await using var served = await StartAsync(kind);
        served.Relay.Script = request => request.Headers["Accept"] == format ? null : Fault.Status(406);

        AssertWhole(await served.AskAsync("/region", Crawl));
        Assert.Equal(format, served.Relay.Requests[^1].Headers["Accept"]);
    }

    [Theory]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    public async Task An_endpoint_that_sends_XML_whatever_it_is_asked_for_gives_the_same_terms(
        EngineKind kind
    )
    {
        var graph = new RandomGraph(new Random(5));
        await using var served = await ServedGraph.StartAsync(kind, graph.NTriples);
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        endpoint.Script = (request, response) => AskAsync(served.Relay.SparqlUrl, request, Xml, response);
        await using var proxy = await endpoint.StartProxyAsync();
        (string, string)[] around =
        [
            ("seed", RandomGraph.Iris[0]),
            ("radius", "3"),
            ("literals", "true"),
            ("labels", "true"),
        ];

        var answer = new GraphAnswer(await proxy.GetJsonAsync("/around", [.. served.Dataset, .. around]));

        Assert.Contains(answer.Nodes, RandomGraph.IsLiteral);
        Assert.Equal((await served.AskAsync("/around", around)).Edges, answer.Edges);
    }

    [Fact]
    public async Task The_parameters_of_the_URL_move_into_the_form_where_they_are_refused()
    {
        var engine = await Engines.GetAsync(EngineKind.Jena);
        var graph = await engine.LoadAsync(Triples);
        await using var relay = await Relay.StartAsync($"{engine.SparqlUrl}?default-graph-uri={graph}");
        relay.Script = request =>
            request.Target.Contains('?', StringComparison.Ordinal)
                ? Fault.Status(400, "URL-encoded POST requests must not contain query parameters in the URL.")
                : null;
        await using var proxy = await ProxyHost.StartAsync("--upstream", relay.SparqlUrl);

        AssertWhole(new GraphAnswer(await proxy.GetJsonAsync("/region", Crawl)));
        Assert.Equal("POST", relay.Requests[^1].Method);
    }

    [Fact]
    public async Task An_endpoint_that_refuses_forms_gets_a_direct_POST()
    {
        await using var served = await StartAsync(EngineKind.Jena);
        served.Relay.Script = request =>
            request.Headers.GetValueOrDefault("Content-Type") == "application/sparql-query"
                ? null
                : Fault.Status(415);

        AssertWhole(await served.AskAsync("/region", Crawl));
    }

    [Fact]
    public async Task A_redirect_names_the_new_URL_without_its_parameters()
    {
        await using var endpoint = await ScriptedEndpoint.StartAsync();
        endpoint.Answer(301, "", "Location: /moved/sparql?key=secret");
        await using var proxy = await endpoint.StartProxyAsync();

        using var response = await proxy.GetAsync("/region", Crawl);

        Assert.Equal(HttpStatusCode.BadGateway, response.StatusCode);
        Assert.EndsWith(
            $"{endpoint.Origin}/moved/sparql.",
            (await GraphAnswer.BodyAsync(response)).Text("detail"),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("/ds/sparql", "/ds/update")]
    [InlineData("/ds/query", "/ds/update")]
    [InlineData("/query", "/update")]
    [InlineData("/rdf4j-server/repositories/x", "/rdf4j-server/repositories/x/statements")]
    [InlineData("/repositories/query", "/repositories/query/statements")]
    [InlineData("/sparql", null)]
    [InlineData("/ds", null)]
    [InlineData("/bigdata/namespace/wdq/sparql", null)]
    public void The_usual_update_URL_follows_from_the_query_URL(string query, string? update) =>
        Assert.Equal(update, UpdateUrls.Likely(new Uri("http://127.0.0.1" + query))?.AbsolutePath);

    private static async Task AskAsync(
        string url,
        RelayedRequest request,
        string format,
        HttpResponse response
    )
    {
        using var client = new HttpClient();
        using var form = new StringContent(request.Body, null, "application/x-www-form-urlencoded");
        client.DefaultRequestHeaders.Accept.ParseAdd(format);
        var body = await Http.TextAsync(await client.PostAsync(url, form));
        response.ContentType = format;
        await response.WriteAsync(body);
    }
}
