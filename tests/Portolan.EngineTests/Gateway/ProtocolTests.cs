using System.Net;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.EngineTests.Gateway;

public sealed class ProtocolTests
{
    private const string Graph = "<urn:x:a> <urn:x:p> \"Zürich\", <urn:x:b> .";
    private const string Query = "SELECT ?o { ?s ?p ?o } ORDER BY ?o";

    [Theory]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    public async Task Each_form_of_request_gets_the_endpoints_own_status_type_and_bytes(EngineKind kind)
    {
        await using var served = await ServedGraph.StartAsync(kind, Graph, "--cache-ttl", "0");
        var (client, datasets) = (
            served.Proxy.Client,
            new[] { served.Dataset[0], ("default-graph-uri", "urn:x:empty") }
        );
        foreach (
            var (query, accept) in new[]
            {
                (Query, "text/csv"),
                (Query, Http.JsonResults),
                ("CONSTRUCT WHERE { ?s ?p ?o }", "text/turtle"),
                ("SELEC", "*/*"),
            }
        )
        {
            client.DefaultRequestHeaders.Accept.Clear();
            client.DefaultRequestHeaders.Accept.ParseAdd(accept);
            var own = await SummaryAsync(
                client.GetAsync(RunningProxy.Target(served.Relay.SparqlUrl, [.. datasets, ("query", query)]))
            );

            Assert.Equal(
                own,
                await SummaryAsync(served.Proxy.GetAsync("/sparql", [.. datasets, ("query", query)]))
            );
            Assert.Equal(
                own,
                await SummaryAsync(served.Proxy.PostAsync("/sparql", [.. datasets, ("query", query)]))
            );
            Assert.Equal(
                own,
                await SummaryAsync(
                    client.PostAsync(
                        RunningProxy.Target("/sparql", datasets),
                        new StringContent(query, null, "application/sparql-query")
                    )
                )
            );
        }

        static async Task<string> SummaryAsync(Task<HttpResponseMessage> sending)
        {
            using var response = await sending;
            return $"{response.StatusCode} {response.Content.Headers.ContentType} {await response.Content.ReadAsStringAsync()}";
        }
    }

    [Fact]
    public async Task Long_GETs_vendor_syntax_CORS_and_the_service_description_work()
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Virtuoso, Graph);
        served.Proxy.Client.DefaultRequestHeaders.Add("Origin", "https://app.example");

        var rows = await served.Proxy.GetJsonAsync(
            "/sparql",
            ("query", $"# {new string('x', 50_000)}\nSELECT (bif:length('abc') AS ?n) {{ }}")
        );
        using var description = await served.Proxy.GetAsync("/sparql");
        using var elsewhere = await served.Proxy.GetAsync("/conductor/");

        Assert.Equal(["n=3"], rows.Rows());
        Assert.Equal(
            ("*", HttpStatusCode.NotFound),
            (description.Header("Access-Control-Allow-Origin"), elsewhere.StatusCode)
        );
        Assert.Contains(RdfReader.Parse(await description.Content.ReadAsStringAsync()), statement =>
            statement.Target == Pt.Named("reachable")
        );
    }

    [Fact]
    public async Task An_update_is_refused_however_it_is_sent()
    {
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Virtuoso,
            Graph,
            "--forward",
            "/sparql-graph-crud"
        );
        const string Update = "INSERT DATA { GRAPH <urn:x:g> { <urn:x:a> <urn:x:b> 1 } }";

        var refusals = await Task.WhenAll(
            served.Proxy.PostAsync("/sparql", ("update", Update)),
            served.Proxy.GetAsync("/sparql", ("query", Update)),
            served.Proxy.Client.PostAsync(
                "/sparql",
                new StringContent(Update, null, "application/sparql-update")
            ),
            served.Proxy.Client.PostAsync(
                "/sparql",
                new StringContent("# SELECT\n" + Update, null, "application/sparql-query")
            ),
            served.Proxy.Client.DeleteAsync("/sparql-graph-crud?graph=urn:x:g")
        );

        Assert.All(refusals, response => Assert.Equal(HttpStatusCode.Forbidden, response.StatusCode));
        Assert.Equal(0, served.Relay.Count);
        Assert.Equal(
            ["False"],
            (
                await served.Proxy.GetJsonAsync(
                    "/sparql",
                    [.. served.Dataset, ("query", "ASK { ?s ?p 'DROP ALL' } # INSERT")]
                )
            ).Rows()
        );
        Assert.Equal(
            2,
            RdfReader
                .Parse(
                    await served.Proxy.GetTextAsync("/sparql-graph-crud", ("graph", served.Dataset[0].Value))
                )
                .Count
        );
    }

    [Theory]
    [InlineData(null)]
    [InlineData(EngineKind.Oxigraph)]
    public async Task Queries_over_files_equal_those_of_an_engine(EngineKind? kind)
    {
        const string Data =
            "@prefix : <urn:x:> . :a :p :b, :c ; :n 1, 2.5 ; :l 'één'@nl . :b :p :c, :a ; :n 7 ; :l 'b' . :c :q :d .";
        await using var served = await ServedGraph.StartAsync(kind, Data);
        (string Query, string Rows)[] cases =
        [
            ("SELECT ?y { :a :p+/!(:p|:n|:l)? ?y } ORDER BY ?y", "y=urn:x:a|y=urn:x:b|y=urn:x:c|y=urn:x:d"),
            (
                "SELECT ?s (SUM(?n) AS ?t) { ?s :n ?n FILTER(?n<8) } GROUP BY ?s HAVING(SUM(?n) > 1) (COUNT(*) > 0) "
                    + "ORDER BY DESC(?t)",
                "s=urn:x:b t=7|s=urn:x:a t=3.5"
            ),
            (
                "SELECT ?s { ?s :p [] OPTIONAL { ?s :n ?n FILTER(?n > 5) } FILTER(!BOUND(?n)) MINUS { ?s :q [] } }",
                "s=urn:x:a|s=urn:x:a"
            ),
            (
                "SELECT (CONCAT(UCASE(?l), STR(STRLEN(?l) * 2 - 1)) AS ?v) { :a :l ?l FILTER(LANGMATCHES(LANG(?l), "
                    + "'nl') && REGEX(?l, '^é')) }",
                "v=ÉÉN5"
            ),
            (
                "SELECT ?v { VALUES (?d ?u) { ('2020-02-03T04:05:06Z'^^xsd:dateTime UNDEF) } BIND(COALESCE(?u, 1/0, "
                    + "YEAR(?d) + xsd:integer('1')) AS ?v) }",
                "v=2021"
            ),
            ("SELECT ?s { ?s :n ?n FILTER NOT EXISTS { [] :n ?m FILTER(?m > ?n) } }", "s=urn:x:b"),
        ];

        foreach (var (query, rows) in cases)
        {
            var results = await served.Proxy.GetJsonAsync(
                "/sparql",
                [.. served.Dataset, ("query", $"PREFIX : <urn:x:> PREFIX xsd: <{Xsd.Namespace}> {query}")]
            );
            Assert.Equal(rows, string.Join('|', results.Rows()));
        }
    }
}
