using Portolan.EngineTests.Harness;
using Portolan.Testing;
using static Portolan.EngineTests.Labels.LabelledGraph;

namespace Portolan.EngineTests.Labels;

public sealed class OntologyTests
{
    private const string Ontology = """
        :Oak a owl:Class ; rdfs:subClassOf :Tree, owl:Thing, [ a owl:Restriction ; owl:onProperty :has ; owl:someValuesFrom :Acorn ] .
        :Spoon a owl:Class ; rdfs:subClassOf owl:Thing, [ a owl:Restriction ; owl:onProperty :has ; owl:someValuesFrom :Handle ] .
        :Tree a owl:Class .
        """;

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task Subclasses_and_restrictions_are_followed_but_no_hub_of_all_classes(EngineKind? kind)
    {
        await using var served = await ServeAsync(kind, false, Ontology);

        Assert.Matches(
            "Wildcards skipped .*rdfs:subClassOf.* ontology=true .* schema=true",
            await served.NoteAsync("/paths", ("from", "e:Oak"), ("to", "e:Tree"))
        );
        Assert.Equal(1, await CountAsync("e:Tree", "ontology"));
        Assert.Equal(1, await CountAsync("e:Acorn", "ontology"));
        Assert.Equal(0, await CountAsync("e:Spoon", "ontology"));
        Assert.NotEqual(0, await CountAsync("e:Spoon", "schema"));

        async Task<int> CountAsync(string to, string flag)
        {
            var answer = await served.AskAsync(
                "/paths",
                ("from", "e:Oak"),
                ("to", to),
                ("max-length", "4"),
                (flag, "true")
            );
            return answer.Json.Items("paths").Length;
        }
    }

    [Fact]
    public async Task A_saved_map_remembers_the_setting()
    {
        await using var served = await ServeAsync(null, false, ":Oak rdfs:subClassOf :Tree .");
        var saved = await served.AskAsync("/map", ("seed", "e:Oak"), ("expr", "_"), ("ontology", "true"));

        using var union = await served.Proxy.PostAsync(
            "/map/union",
            ("maps", saved.Json.GetRawText()),
            ("format", "json")
        );

        Assert.Equal([Ns + "Tree"], (await GraphAnswer.BodyAsync(union)).Texts("edges", "target"));
    }
}
