using System.Text.Json;
using Portolan.EngineTests.Catalog;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.EngineTests.Facets;

/// <summary>The first view, and the view of a class, from the catalogue.</summary>
public sealed class FacetCatalogTests
{
    private const string Ns = RandomGraph.Ns;
    private const string Prologue = $"@prefix : <{Ns}> . @prefix rdfs: <{Rdfs.Namespace}> .\n";

    // Men and women are disjoint, every queen is a woman, and poets and painters overlap.
    private const string People = $"""
        {Prologue}
        :Man rdfs:subClassOf :Person . :Woman rdfs:subClassOf :Person . :Queen rdfs:subClassOf :Woman .
        :ann a :Woman, :Queen, :Poet ; :knows :bob ; :age 30 . :bea a :Woman, :Poet, :Painter ; :age 30 .
        :bob a :Man, :Painter ; :knows :ann, :bea, [ a :Man ] ; rdfs:label "Bob" .
        """;

    private const string Artists = ":Poet rdfs:subClassOf :Artist . :Painter rdfs:subClassOf :Artist .";

    private static readonly (string, string) Vocabulary = ("vocab", Ns);

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task Its_views_equal_those_that_are_counted(EngineKind? kind)
    {
        await using var served = await CataloguedAsync(kind, People, "--facet-exact-joins", "1");
        await using var counted = await ServedGraph.StartAsync(null, People);
        foreach (var query in new[] { "?", "a Person", "a Woman", "a Queen", "a Painter" })
        {
            var view = await served.FacetsAsync(query, Vocabulary, ("expand", "age : ?"));

            Assert.Equal(
                Outline(await counted.FacetsAsync(query, Vocabulary, ("expand", "age : ?"))),
                Outline(view)
            );
            Assert.Equal((true, false), (HasAsOf(view), view.Flag("sampled")));
        }

        Assert.False(HasAsOf(await served.FacetsAsync("a Woman and age : 30", Vocabulary)));
        Assert.False(HasAsOf(await served.FacetsAsync("a Woman", Vocabulary, ("exclude", Ns + "ann"))));
    }

    [Fact]
    public async Task Classes_that_overlap_are_counted_unless_they_are_large()
    {
        await using var small = await CataloguedAsync(null, People + Artists);
        await using var large = await CataloguedAsync(null, People + Artists, "--facet-large-extent", "2");

        var counted = await small.FacetsAsync("a Artist", Vocabulary);
        var estimated = await large.FacetsAsync("a Artist", Vocabulary);

        Assert.Equal((3, false, false), (counted.Number("count"), HasAsOf(counted), counted.Flag("sampled")));
        Assert.Equal(
            (4, true, true),
            (estimated.Number("count"), HasAsOf(estimated), estimated.Flag("sampled"))
        );
    }

    [Fact]
    public async Task A_large_view_neither_counts_nor_sorts_and_no_cache_goes_past_the_catalogue()
    {
        await using var served = await CataloguedAsync(
            EngineKind.Virtuoso,
            People,
            "--facet-large-extent",
            "2"
        );
        served.Relay.Reset();

        var everything = await served.FacetsAsync("?", ("limit", "100"));
        var people = await served.FacetsAsync("a Person");

        Assert.Equal(everything.Number("count"), everything.Items("extent").Length);
        Assert.Equal(4, people.Items("extent").Length);
        Assert.DoesNotContain(served.Relay.Requests, request =>
            request.Query.Contains("COUNT(DISTINCT", StringComparison.Ordinal)
        );
        Assert.DoesNotContain(served.Relay.Requests, request =>
            request.Query.Contains("ORDER BY", StringComparison.Ordinal)
        );

        served.Proxy.Client.DefaultRequestHeaders.CacheControl = new() { NoCache = true };
        var fresh = await served.FacetsAsync("a Person");
        Assert.Equal((Outline(people), false), (Outline(fresh), HasAsOf(fresh)));
    }

    [Fact]
    public async Task A_sampled_catalogue_gives_marked_estimates_of_large_views_only()
    {
        await using var served = await CataloguedAsync(
            EngineKind.Virtuoso,
            People,
            "--catalog-triples",
            "5",
            "--facet-large-extent",
            "3"
        );

        var everything = await served.FacetsAsync("?", Vocabulary);
        var women = await served.FacetsAsync("a Woman", Vocabulary);

        Assert.Equal((true, true), (HasAsOf(everything), everything.Flag("sampled")));
        Assert.Contains("a Person = 4", everything.Counts());
        Assert.Equal((2, false, false), (women.Number("count"), HasAsOf(women), women.Flag("sampled")));
    }

    private static async Task<ServedGraph> CataloguedAsync(
        EngineKind? kind,
        string triples,
        params string[] flags
    )
    {
        var served = await ServedGraph.StartAsync(kind, triples, ["--catalog", "auto", .. flags]);
        await CatalogRoutes.Of(served).BuildAsync();
        return served;
    }

    private static bool HasAsOf(JsonElement view) => view.TryGetProperty("asOf", out _);

    private static string Outline(JsonElement view)
    {
        var instances = view.Texts("extent", "id")
            .Select(id => id.StartsWith("_:", StringComparison.Ordinal) ? "blank" : id);
        return string.Join(
            '\n',
            [view.Text("query"), $"{view.Number("count")}", .. instances, .. view.Counts()]
        );
    }
}
