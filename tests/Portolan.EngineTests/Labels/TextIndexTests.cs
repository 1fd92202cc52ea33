using Portolan.EngineTests.Harness;
using Portolan.Exploration.Search;
using Portolan.Testing;
using static Portolan.EngineTests.Labels.LabelledGraph;

namespace Portolan.EngineTests.Labels;

public sealed class TextIndexTests
{
    private const string Indexed = """
        :m1 rdfs:label "Zed Mill" . :m2 rdfs:label "Zedland" . :m3 rdfs:label "Quillon North" .
        """;

    [Fact]
    public async Task An_index_that_lags_loses_no_exact_label_and_the_answer_names_it()
    {
        using var virtuoso = await VirtuosoServer.StartAsync();
        await virtuoso.ExecuteAsync("DB.DBA.RDF_OBJ_FT_RULE_ADD(null, null, 'all');");
        await virtuoso.ExecuteAsync("DB.DBA.VT_BATCH_UPDATE('DB.DBA.RDF_OBJ', 'ON', NULL);");
        var graph = await virtuoso.Engine.LoadAsync(Prologue + Indexed);
        await virtuoso.ExecuteAsync("DB.DBA.VT_INC_INDEX_DB_DBA_RDF_OBJ();");
        await virtuoso.Engine.UpdateAsync(
            $"INSERT DATA {{ GRAPH <{graph}> {{ <{Ns}m4> <http://www.w3.org/2000/01/rdf-schema#label> \"Quillon\" }} }}"
        );
        await using var small = await ServedGraph.OverAsync(virtuoso.Engine, graph, "--catalog", "off");
        await using var large = await ServedGraph.OverAsync(
            virtuoso.Engine,
            graph,
            "--catalog",
            "off",
            "--small-store-triples",
            "0"
        );

        Assert.Equal("m1 m2", await small.SearchAsync("zed"));
        Assert.Equal("m4 m3", await large.SearchAsync("quillon"));
        Assert.Equal("m1", await large.SearchAsync("mill ze"));
        var answer = (await large.AskAsync("/search", ("q", "zed"))).Json;
        Assert.Equal("endpoint", answer.Text("index"));
        Assert.Contains("text index", answer.Text("note"));
    }

    [Theory]
    [InlineData("qlever", "contains-word", """ "zed* mill*" """)]
    [InlineData("graphdb", "ontotext.com/fts", """ ("zed* AND mill*" "*") """)]
    [InlineData("rdf4j", "lucenesail#matches", """ "zed* AND mill*" """)]
    public async Task A_vendors_index_is_tried_and_its_absence_falls_back_to_standard_sparql(
        string dialect,
        string vendorTerm,
        string indexQuery
    )
    {
        await using var served = await ServeAsync(EngineKind.Jena, false, Indexed, "--dialect", dialect);

        var answer = (await served.AskAsync("/search", ("q", "Zed mill"))).Json;

        Assert.Equal([Ns + "m1"], answer.Texts("nodes", "id"));
        Assert.False(answer.TryGetProperty("index", out _));
        Assert.Contains(served.Relay.Requests, request =>
            request.Query.Contains(vendorTerm) && request.Query.Contains(indexQuery)
        );
    }

    [Fact]
    public async Task An_index_that_refuses_the_probe_is_not_asked_again()
    {
        await using var served = await ServeAsync(EngineKind.Jena, false, Indexed, "--dialect", "qlever");
        served.Relay.Script = request =>
            IsForIndex(request) ? Fault.Status(400, "No text index was built") : null;

        Assert.Equal("m2", await served.SearchAsync("zedland"));
        Assert.Equal("m3", await served.SearchAsync("quillon"));
        Assert.Contains("portolan*", Assert.Single(served.Relay.Requests, IsForIndex).Query);

        static bool IsForIndex(RelayedRequest request) => request.Query.Contains("contains-word");
    }

    // Jena cannot stand in for Blazegraph here, since it would try to call the service.
    [Fact]
    public void Blazegraph_is_asked_through_its_service_which_alone_works_in_a_subquery()
    {
        var index = Assert.Single(TextIndex.Of(Graphs.Engine.Blazegraph, "Zed mill"));

        Assert.StartsWith("SERVICE <http://www.bigdata.com/rdf/search#search> {", index.Literals);
        Assert.Contains("\"zed* mill*\"", index.Literals);
    }
}
