using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Paths;

public sealed class SearchTests
{
    private const string Ns = RandomGraph.Ns;

    private const string Graph = $"""
        @prefix : <{Ns}> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix foaf: <http://xmlns.com/foaf/0.1/> .
        :planet rdfs:label "Mercury"@en ; a :Planet ; rdfs:comment "The first planet"@en .
        :x :p :metal, :singer . :y :p :metal, :singer .
        :metal rdfs:label "mercury" . :singer foaf:name "Freddie Mercury" . :z :p :singer . :Planet rdfs:label "planet" .
        :moscow rdfs:label "Москва"@ru . :tokyo rdfs:label "東京都"@ja . :odd rdfs:label "say \"hi\" \\ C++" .
        """;

    [Theory]
    [InlineData(null)]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    [InlineData(EngineKind.Oxigraph)]
    public async Task Labels_are_found_in_any_script_exact_and_well_linked_first(EngineKind? kind)
    {
        await using var served = await ServedGraph.StartAsync(kind, Graph);
        (string, string)[] cases =
        [
            ("MERCURY", "metal planet singer"),
            ("merc", "singer metal planet"),
            ("mercury fred", "singer"),
            ("моск", "moscow"),
            ("東京", "tokyo"),
            ("\"hi\" \\", "odd"),
            ("c++", "odd"),
            ("') } #", ""),
            (Ns + "x", "x"),
        ];

        foreach (var (text, expected) in cases)
        {
            Assert.Equal(
                expected,
                string.Join(' ', (await served.AskAsync("/search", ("q", text))).Json.Texts("nodes", "id"))
                    .Replace(Ns, "", StringComparison.Ordinal)
            );
        }

        var planet = (await served.AskAsync("/search", ("q", "mercury"))).Json.Items("nodes")[1];
        Assert.Equal(
            ("Mercury", "The first planet", "planet"),
            (planet.Text("label"), planet.Text("description"), planet.Texts("types", "label").Single())
        );
    }

    [Fact]
    public async Task The_text_index_of_Virtuoso_is_used_once_it_is_built()
    {
        using var virtuoso = await VirtuosoServer.StartAsync();
        await virtuoso.ExecuteAsync("DB.DBA.RDF_OBJ_FT_RULE_ADD(null, null, 'all');");
        await using var served = await ServedGraph.OverAsync(
            virtuoso.Engine,
            await virtuoso.Engine.LoadAsync(Graph)
        );
        await virtuoso.ExecuteAsync("DB.DBA.VT_INC_INDEX_DB_DBA_RDF_OBJ();");

        Assert.Equal([Ns + "singer"], (await served.AskAsync("/search", ("q", "freddie merc"))).Nodes);
        Assert.Contains(
            "bif:contains",
            served
                .Relay.Requests.Single(request => request.Query.Contains("LCASE", StringComparison.Ordinal))
                .Query,
            StringComparison.Ordinal
        );
    }
}
