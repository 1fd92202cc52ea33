using Portolan.EngineTests.Facets;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.EngineTests.Values;

/// <summary>Each link of a facet view leads to as many instances as the view offered, whatever the values are.</summary>
public sealed class FacetValueTests
{
    private const string Ns = AwkwardValues.Ns;
    private const string Prologue =
        $"@prefix : <{Ns}> . @prefix xsd: <{Xsd.Namespace}> . @prefix rdfs: <{Rdfs.Namespace}> .\n";

    private static readonly (string, string) Vocabulary = ("vocab", Ns);

    public static TheoryData<EngineKind?> Sources =>
        new((EngineKind?[])[null, .. Engines.Bundled, .. Engines.Given]);

    [Theory]
    [InlineData(null)]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    [InlineData(EngineKind.Oxigraph)]
    public async Task Each_link_has_the_count_that_was_offered(EngineKind? kind)
    {
        var random = new Random(18);
        var triples = AwkwardValues.Triples(random);
        var subjects = triples.Count(character => character == '\n');
        var others = AwkwardValues.Literals(random).Where(_ => random.Next(8) == 0);
        triples += string.Concat(others.Select((literal, i) => $"<{Ns}t{i}> <{Ns}other> {literal} .\n"));
        await using var served = await ServedGraph.StartAsync(kind, triples);

        var view = await served.FacetsAsync(
            "?",
            Vocabulary,
            ("expand", "value : ?"),
            ("value-limit", "1000")
        );
        var values = FacetPaperTests.Terms(view).Where(term => term.Text("kind") == "value").ToList();
        var literals = await served.FacetsAsync(
            "value of ?",
            Vocabulary,
            ("limit", "30"),
            ("offset", $"{random.Next(100)}")
        );

        Assert.Equal(subjects, values.Sum(value => value.Number("count")));
        Assert.Equal(values.Count, literals.Number("count"));
        Assert.Empty(await served.MiscountedZoomsAsync(view, Vocabulary));
        Assert.Empty(await served.MiscountedZoomsAsync(literals, Vocabulary));
        foreach (var value in values.Where(_ => random.Next(8) == 0))
        {
            var rest = $"value : ? and not {value.Text("term")}";
            Assert.Equal(
                (rest, subjects - value.Number("count")),
                (rest, await served.CountAsync(rest, Vocabulary))
            );
        }
    }

    [Theory]
    [MemberData(nameof(Sources))]
    public async Task A_string_is_one_value_with_or_without_its_datatype(EngineKind? kind)
    {
        const string Terms = """
            :t1 a :Term ; :status "current"^^xsd:string . :t2 a :Term ; :status "current" .
            :t3 a :Term ; :status "current", "current"^^xsd:string ; :about :sea . :sea rdfs:label "Ocean"^^xsd:string .
            """;
        await using var served = await ServedGraph.StartAsync(kind, Prologue + Terms);

        var view = await served.FacetsAsync("a Term", Vocabulary, ("expand", "status : ?"));
        var everything = await served.FacetsAsync("?", Vocabulary);

        Assert.Single(view.Counts(), "status : \"current\" = 3");
        Assert.Equal(7, everything.Number("count"));
        Assert.Contains("status of ? = 1", everything.Counts());
        Assert.Equal(3, await served.CountAsync("status : \"current\"", Vocabulary));
        Assert.Equal(3, await served.CountAsync("status : current", Vocabulary));
        Assert.Equal(3, await served.CountAsync("status : status of t1", Vocabulary));
        Assert.Equal(0, await served.CountAsync("a Term and not status : \"current\"", Vocabulary));
        Assert.Equal(1, await served.CountAsync("about : Ocean", Vocabulary));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(EngineKind.Virtuoso)]
    public async Task Numbers_that_are_near_or_equal_stay_apart(EngineKind? kind)
    {
        const string Places =
            ":p1 a :Place ; :lat 52.5200066e0 ; :rank 1 . :p2 a :Place ; :lat 52.5200067e0 ; :open true . :rank rdfs:subPropertyOf :mark . :open rdfs:subPropertyOf :mark . :p3 :rank 1.0 .";
        await using var served = await ServedGraph.StartAsync(kind, Prologue + Places);

        var view = await served.FacetsAsync(
            "a Place",
            Vocabulary,
            ("expand", "lat : ?"),
            ("expand", "rank : ?")
        );

        Assert.Equal(
            2,
            view.Counts().Count(term => term.StartsWith("lat : \"52.520006", StringComparison.Ordinal))
        );
        Assert.DoesNotContain("rank : open of ? = 1", view.Counts());
        Assert.Empty(await served.MiscountedZoomsAsync(view, Vocabulary));
        Assert.Equal(0, await served.CountAsync("rank : open of ?", Vocabulary));
        Assert.Equal(1, await served.CountAsync("mark : 1", Vocabulary));
    }

    [Fact]
    public async Task Past_the_limit_of_exact_joins_values_stay_exact_and_a_join_has_a_note()
    {
        const string Namesakes = """
            :a :name "x", "x"^^xsd:string, "ü" . :b :name "x" . :c :name "x", "ü"^^xsd:string . :d :name "z", 1, "x"@en .
            """;
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Virtuoso,
            Prologue + Namesakes,
            "--facet-exact-joins",
            "2"
        );

        var view = await served.FacetsAsync("name : name of b", Vocabulary);
        var values = await served.FacetsAsync("name : ?", Vocabulary, ("expand", "name : ?"));

        Assert.Equal(3, view.Number("count"));
        Assert.Contains("--facet-exact-joins 2", view.Text("note"));
        Assert.Equal(
            [
                "name : \"x\" = 3",
                "name : \"ü\" = 2",
                "name : 1 = 1",
                "name : \"x\"@en = 1",
                "name : \"z\" = 1",
            ],
            values.Counts()[1..6]
        );
    }

    [Fact]
    public async Task Relative_and_odd_IRIs_are_counted_and_taken_back()
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        var graph = await engine.LoadAsync("");
        await engine.UpdateAsync(
            $$"""
            INSERT DATA { GRAPH <{{graph}}> {
                </film/f1> a </Short> ; <name> "Harbour Lights" ; </film/directed_by> </person/p1> .
                </film/f2> a </Feature> ; </film/directed_by> <{{Ns}}a/../p2> .
                </Short> <{{Rdfs.SubClassOf.Value}}> </Film> . </Feature> <{{Rdfs.SubClassOf.Value}}> </Film> .
            } }
            """
        );
        await using var served = await ServedGraph.OverAsync(engine, graph);

        var view = await served.FacetsAsync("?", ("expand", "</film/directed_by> : ?"));

        Assert.Contains("<name> : ? = 1", view.Counts());
        Assert.Contains("a </Film> = 2", view.Counts());
        Assert.Contains("</film/directed_by> : </person/p1> = 1", view.Counts());
        Assert.Empty(await served.MiscountedZoomsAsync(view));
    }

    [Fact]
    public async Task Triple_terms_directions_and_escaped_IRIs_are_taken_back()
    {
        const string Claims = """
            :ann :says <<( :sky :is "blue"@en )>>, <<( :ann :says <<( :sum :is 2 )>> )>>, <<( _:someone :is :here )>> .
            :bob :says "x"@ar--rtl, <http://t.example/a\u0022b> ; <http://t.example/p\u007Cq> :ann .
            """;
        await using var served = await ServedGraph.StartAsync(null, Prologue + Claims);

        var view = await served.FacetsAsync("?", Vocabulary, ("expand", "says : ?"));

        Assert.Equal(4, FacetPaperTests.Terms(view).Count(term => term.Text("kind") == "value"));
        Assert.Empty(await served.MiscountedZoomsAsync(view, Vocabulary));
    }
}
