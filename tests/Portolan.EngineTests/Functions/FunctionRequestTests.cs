using System.Net;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.EngineTests.Functions;

public sealed class FunctionRequestTests
{
    private const string Ns = RandomGraph.Ns;
    private const string Prologue =
        $"PREFIX : <{Ns}> PREFIX pt: <urn:portolan:> PREFIX wn: <{WordNet.Vocabulary}>\n";
    private const string Graph =
        $"@prefix : <{Ns}> . :a :p :b ; :name 'Ann' . :b :p :c, [ :p :d ] ; :name 'Bob' .";

    [Theory]
    [InlineData(
        "CONSTRUCT { ?x :to ?y } { SERVICE pt:map { pt:args pt:seed :a ; pt:expr ':p{2}' . ?x pt:reaches ?y "
            + "FILTER(isIRI(?y)) } }",
        1
    )]
    [InlineData(
        "DESCRIBE ?y { SERVICE pt:region { pt:args pt:seed :a ; pt:expr ':p' . [] pt:result ?y } }",
        4
    )]
    public async Task Graph_forms_take_services(string query, int triples)
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Jena, Graph);

        Assert.Equal(
            triples,
            RdfReader
                .Parse(
                    await served.Proxy.GetTextAsync(
                        "/sparql",
                        [.. served.Dataset, ("query", Prologue + query)]
                    )
                )
                .Count
        );
    }

    [Fact]
    public async Task Vendor_syntax_is_the_endpoints_to_evaluate()
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Virtuoso, Graph);
        const string Query =
            "SELECT ?n (bif:length(?n) + pt:degree(?x) AS ?v) { ?x :name ?n . ?x :p{1,2} :c FILTER(bif:left(?n, 1) = 'A') }";

        Assert.Equal(["n=Ann v=4"], await RowsAsync(served, "DEFINE sql:log-enable 1 " + Prologue + Query));
    }

    [Theory]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    public async Task A_blank_node_of_an_answer_joins_with_the_endpoints_data(EngineKind kind)
    {
        await using var served = await ServedGraph.StartAsync(kind, Graph);

        Assert.Equal(
            [$"z={Ns}d"],
            await RowsAsync(
                served,
                Prologue
                    + "SELECT ?z { SERVICE pt:region { pt:args pt:seed :b ; pt:expr ':p' . :b :p ?y "
                    + "FILTER(isBlank(?y)) } ?y :p ?z }"
            )
        );
    }

    [Theory]
    [InlineData("SELECT * { SERVICE pt:map { pt:args pt:seed ?later ; pt:expr 'a' } }", "?later")]
    [InlineData("SELECT * { GRAPH ?g { ?s ?p ?o FILTER(pt:degree(?s) > 1) } }", "GRAPH")]
    [InlineData("SELECT * { SERVICE pt:nope { } }", "paths")]
    [InlineData("SELECT (pt:degree(1, 2) AS ?n) { }", "pt:degree(node)")]
    [InlineData("SELECT * { ?s ?p FILTER(pt:degree(?s)) }", "refused")]
    public async Task What_cannot_be_answered_is_a_400_that_names_it(string query, string cause)
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Jena, Graph);

        using var response = await served.GetAsync("/sparql", ("query", Prologue + query));

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains(
            cause,
            (await GraphAnswer.BodyAsync(response)).Text("detail"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Hundreds_of_bindings_share_their_buckets()
    {
        await using var served = await WordNetAsync();
        const string Query = """
            SELECT (COUNT(DISTINCT ?s) AS ?n) {
              { SELECT DISTINCT ?s { ?s wn:partOf [] } LIMIT 800 }
              SERVICE pt:region { pt:args pt:seed ?s ; pt:expr "wn:partOf{1,3}" . ?s wn:partOf ?whole }
            }
            """;

        Assert.Equal(["n=800"], await RowsAsync(served, Prologue + Query));
        Assert.InRange(served.Relay.Count, 3, 16);
    }

    [Fact]
    public async Task A_capped_result_is_marked_and_with_complete_results_comes_whole()
    {
        await using var marking = await WordNetAsync();
        await using var served = await WordNetAsync("--complete-results");
        const string Nouns = Prologue + "SELECT ?s { ?s a wn:Noun }";

        using var cut = await marking.GetAsync("/sparql", ("query", Nouns));
        var all = await RowsAsync(served, Nouns);
        var graph = await served.Proxy.GetTextAsync(
            "/sparql",
            [.. served.Dataset, ("query", Prologue + "CONSTRUCT WHERE { ?s a wn:Verb }")]
        );

        Assert.Equal("false", cut.Header("Portolan-Complete"));
        Assert.Equal((WordNet.Nouns, WordNet.Nouns), (all.Length, all.Distinct().Count()));
        Assert.Equal(
            GraphAnswer.Sorted(all).Reverse().Skip(7).Take(12_000),
            await RowsAsync(served, Nouns + " ORDER BY DESC(?s) LIMIT 12000 OFFSET 7")
        );
        Assert.Equal(12_000, (await RowsAsync(served, Nouns + " LIMIT 12000 OFFSET 7")).Distinct().Count());
        Assert.Equal(
            WordNet.Nouns,
            (await RowsAsync(served, Prologue + "SELECT ?t { ?s a ?t FILTER(?t = wn:Noun) }")).Length
        );
        Assert.Equal(13_767, RdfReader.Parse(graph).Count);

        var values = string.Concat(all.Take(6000).Select(row => $"<{row[2..]}> "));
        Assert.Equal(
            ["n=6000"],
            await RowsAsync(
                served,
                $"{Prologue}SELECT (COUNT(*) AS ?n) {{ VALUES ?s {{ {values} }} ?s a wn:Noun }}"
            )
        );
    }

    [Fact]
    public async Task Past_its_ceiling_a_result_is_refused()
    {
        await using var served = await WordNetAsync("--complete-results", "--max-query-rows", "60000");

        using var response = await served.GetAsync(
            "/sparql",
            ("query", Prologue + "SELECT ?s { ?s a wn:Noun }")
        );

        Assert.Equal(HttpStatusCode.UnprocessableEntity, response.StatusCode);
    }

    private static async Task<ServedGraph> WordNetAsync(params string[] flags)
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        return await ServedGraph.OverAsync(engine, await engine.WordNetAsync(), flags);
    }

    private static async Task<string[]> RowsAsync(ServedGraph served, string query)
    {
        using var response = await served.Proxy.PostAsync(
            "/sparql",
            [.. served.Dataset, ("query", query), ("format", "json")]
        );
        Assert.True(
            response.IsSuccessStatusCode && response.Header("Portolan-Complete") != "false",
            await response.Content.ReadAsStringAsync()
        );
        return (await GraphAnswer.BodyAsync(response)).Rows();
    }
}
