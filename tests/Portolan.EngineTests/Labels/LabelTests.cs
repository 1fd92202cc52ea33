using Portolan.EngineTests.Harness;
using Portolan.Testing;
using static Portolan.EngineTests.Labels.LabelledGraph;

namespace Portolan.EngineTests.Labels;

public sealed class LabelTests
{
    private const string Thesaurus = """
        :bike skos:prefLabel "Bicycle"@en ; skos:altLabel "Pushbike"@en ; :near :tower .
        :vehicle1 skosxl:prefLabel :form1 ; skosxl:altLabel :form2 ; :near :tower .
        :form1 skosxl:literalForm "Vehicle"@en . :form2 skosxl:literalForm "Conveyance"@en .
        :c3 <https://schema.org/name> "Harbour Museum" ; a :Museum ; :near :tower .
        :tower <http://schema.org/name> "Harbour Tower" .
        :c5 dc:title "Tide Tables" ; :near :tower .
        :c6 rdfs:label "Farbe"@de ; dc:title "colour"@en ; :near :tower .
        :c7 rdfs:label "Slavoj Žižek"@en . :c8 rdfs:label "Straße"@de . :c9 rdfs:label "東京タワー"@ja .
        :c10 rdfs:label "Ρόδος"@el . :c11 rdfs:label "Орёл"@ru . :c12 rdfs:label "عَمَّان"@ar .
        :Unlabelled_Lighthouse :near :tower .
        """;

    [Theory]
    [MemberData(nameof(Sources), MemberType = typeof(LabelledGraph))]
    public async Task Search_finds_labels_as_people_write_and_type_them(EngineKind? kind, bool cataloged)
    {
        await using var served = await ServeAsync(kind, cataloged, Thesaurus);
        (string Text, string Hits)[] cases =
        [
            ("pushbike", "bike"),
            ("conveyance", "vehicle1"),
            ("tide", "c5"),
            ("harb", "tower c3"),
            ("museum harbour", "c3"),
            ("Žižek, Slavoj", "c7"),
            ("zizek", "c7"),
            ("strasse", "c8"),
            ("タワー", "c9"),
            ("ΡΟΔΟΣ", "c10"),
            ("орел", "c11"),
            ("عمان", "c12"),
            ("bicylce", "bike"),
            ("harbor musem", "c3"),
            ("lighthouse", "Unlabelled_Lighthouse"),
            ("xylophone", ""),
        ];

        foreach (var (text, hits) in cases)
        {
            Assert.Equal((text, hits), (text, await served.SearchAsync(text)));
        }

        Assert.Equal("c3", await served.SearchAsync("harbour", ("class", "e:Museum")));
        Assert.Equal("c3", await served.SearchAsync("harbour", ("class", "museum")));
    }

    [Theory]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    [InlineData(EngineKind.Oxigraph)]
    public async Task A_large_store_without_a_catalogue_is_scanned_for_accents_and_local_names(
        EngineKind kind
    )
    {
        await using var served = await ServeAsync(kind, false, Thesaurus, "--small-store-triples", "5");

        Assert.Equal("vehicle1", await served.SearchAsync("conveyance"));
        Assert.Equal("c7", await served.SearchAsync("zizek"));
        Assert.Equal("c10", await served.SearchAsync("ροδος"));
        Assert.Equal("c8", await served.SearchAsync("strasse"));
        Assert.Equal("Unlabelled_Lighthouse", await served.SearchAsync("lighthouse"));
        Assert.Equal("c3", await served.SearchAsync("harbour", ("class", "e:Museum")));
        Assert.Equal("", await served.SearchAsync("a(b[c\\"));
        Assert.Contains("typos", await served.NoteAsync("/search", ("q", "bicylce")));
    }

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task Further_predicates_label_only_the_nodes_that_have_no_preferred_label(EngineKind? kind)
    {
        await using var served = await ServeAsync(kind, false, Thesaurus);

        var answer = await served.AskAsync("/around", ("seed", "e:tower"), ("labels", "true"));

        var labelled = answer.Json.Items("nodes").Where(node => node.TryGetProperty("label", out _));
        Assert.Equal(
            ["Bicycle", "Harbour Museum", "Tide Tables", "Farbe", "Harbour Tower", "Vehicle"],
            labelled.Select(node => node.Text("label"))
        );
    }

    [Fact]
    public async Task Listed_label_predicates_are_the_only_ones()
    {
        await using var served = await ServeAsync(
            null,
            false,
            Thesaurus,
            "--label-predicate",
            "skos:prefLabel"
        );

        Assert.Equal("bike", await served.SearchAsync("bicycle"));
        Assert.Equal("", await served.SearchAsync("tide"));
    }

    [Theory]
    [MemberData(nameof(Sources), MemberType = typeof(LabelledGraph))]
    public async Task The_datas_own_names_are_found_and_the_answer_says_which(
        EngineKind? kind,
        bool cataloged
    )
    {
        const string People = """
            :p1 :name "Ann Lee" ; :code "X1" ; :description "A singer" ; :knows :p2 . :p2 :name "Bo Chan" .
            :knows rdfs:label "knows" .
            """;
        await using var served = await ServeAsync(kind, cataloged, People);

        var search = (await served.AskAsync("/search", ("q", "ann"))).Json;
        var around = (await served.AskAsync("/around", ("seed", "e:p1"), ("labels", "true"))).Json;

        Assert.Equal(["A singer"], search.Texts("nodes", "description"));
        Assert.Contains($"<{Ns}name>", search.Text("note"));
        Assert.Equal(["Ann Lee", "Bo Chan"], around.Texts("nodes", "label"));
        Assert.Equal([Ns + "name"], around.Texts("labelPredicates"));
    }

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task A_predicate_is_known_for_names_by_its_values_too(EngineKind? kind)
    {
        const string Towns = """
            :t1 :p1 "Small Town" ; :p2 "Bergen" ; :p3 "A port in the west." ; :p4 "NO-46" .
            :t2 :p1 "Small Town" ; :p2 "Oslo" ; :p3 "The capital." ; :p4 "NO-03" .
            """;
        await using var served = await ServeAsync(kind, false, Towns);

        var answer = (await served.AskAsync("/search", ("q", "oslo"))).Json;

        Assert.Equal([Ns + "p2"], answer.Texts("labelPredicates"));
        Assert.Equal(["Oslo"], answer.Texts("nodes", "label"));
    }

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task Predicates_are_labelled_in_every_format(EngineKind? kind)
    {
        const string Graph = """
            :a :RO_1 :b ; wdt:P69 :c . :RO_1 rdfs:label "part of" .
            wd:P69 rdfs:label "educated at"@en ; <http://wikiba.se/ontology#directClaim> wdt:P69 .
            """;
        await using var served = await ServeAsync(kind, false, Graph);

        foreach (var route in new[] { "/around", "/nested" })
        {
            var answer = await served.Proxy.GetJsonAsync(
                route,
                [.. served.Dataset, ("seed", "e:a"), ("labels", "true")]
            );
            Assert.Equal(["part of", "educated at"], answer.Texts("edges", "label"));
        }

        foreach (var mediaType in new[] { "image/svg+xml", "text/vnd.graphviz", "application/graphml+xml" })
        {
            var target = RunningProxy.Target("/around", [.. served.Dataset, ("seed", "e:a")]);
            using var request = new HttpRequestMessage(HttpMethod.Get, target)
            {
                Headers = { { "Accept", mediaType } },
            };
            var picture = await Http.TextAsync(await served.Proxy.Client.SendAsync(request));
            Assert.Contains("part of", picture);
            Assert.Contains("educated at", picture);
        }

        Assert.Contains(
            "direct/P69> <http://www.w3.org/2000/01/rdf-schema#label> \"educated at\"@en",
            await Http.TextAsync(
                await served.GetAsync("/around", ("seed", "e:a"), ("labels", "true"), ("format", "nt"))
            )
        );
    }
}
