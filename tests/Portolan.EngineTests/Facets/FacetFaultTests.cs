using System.Net;
using System.Text.Json;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;
using Fault = Portolan.Testing.Fault;

namespace Portolan.EngineTests.Facets;

/// <summary>Facets with names, exclusions and blank nodes, and before endpoints that stall or fail.</summary>
public sealed class FacetFaultTests
{
    private const string Ns = RandomGraph.Ns;

    private const string Music = $"""
        @prefix : <{Ns}> . @prefix rdfs: <{Rdfs.Namespace}> .
        :Blue a :Album ; :artist :Ann_Lee ; :year 1971 . :Red a :Album ; :artist :b7 .
        :b7 rdfs:label "Bob Ray" . :artist rdfs:label "recorded by" . :Album rdfs:label "Long Player" .
        """;

    private static readonly (string, string) Vocabulary = ("vocab", Ns);

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task A_name_is_the_end_of_an_IRI_or_a_label_in_backticks(EngineKind? kind)
    {
        await using var served = await ServedGraph.StartAsync(kind, Music);

        var bare = await served.FacetsAsync("a Album and artist : Ann_Lee");
        var named = await served.FacetsAsync(
            "a `Long Player` and `recorded by` : `bob ray`",
            ("expand", "`recorded by` : ?"),
            Vocabulary
        );
        var mistyped = await served.FacetsAsync($"<{Ns}artist> : <{Ns}Ann_Le>");

        Assert.Equal([Ns + "Blue"], bare.Texts("extent", "id"));
        Assert.Equal([Ns + "Red"], named.Texts("extent", "id"));
        Assert.Contains("artist : b7 = 1", named.Counts());
        Assert.Equal(3, named.Items("resolved").Length);
        Assert.Contains($"Not in the data: <{Ns}Ann_Le>.", mistyped.Text("note"));
    }

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task Excluding_a_prefix_equals_deleting_its_triples(EngineKind? kind)
    {
        var random = new Random(13);
        var data = new PlainData(random);
        await using var served = await ServedGraph.StartAsync(kind, data.Turtle);
        foreach (var excluded in new[] { Ns + "n3", Ns + "q", Ns + "C" })
        {
            var kept = data
                .Turtle.Split('\n')
                .Where(line => !line.Contains(excluded, StringComparison.Ordinal));
            await using var without = await ServedGraph.StartAsync(null, string.Join('\n', kept));
            for (var round = 0; round < 12; round++)
            {
                var query = "?";
                if (round > 0)
                {
                    _ = PlainClass.Extent(random, data, out query);
                }

                // A resource is an instance of itself even if it is in no triple, unless it is excluded.
                if (query.Contains(excluded[Ns.Length..], StringComparison.Ordinal))
                {
                    continue;
                }

                (string, string)[] parameters = [Vocabulary, ("expand", "s : ?"), ("limit", "100")];
                var expected = await without.FacetsAsync(query, parameters);
                var found = await served.FacetsAsync(query, [.. parameters, ("exclude", excluded)]);

                Assert.Equal(Outline(expected), Outline(found));
            }
        }
    }

    [Fact]
    public async Task An_exclusion_costs_no_further_request()
    {
        var triples = Enumerable
            .Range(0, 3000)
            .Select(i => $"<{Ns}s{i}> a <{Ns}C{i % 30}> ; <{Ns}p{i % 40}> \"v{i}\" .");
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Virtuoso,
            string.Join('\n', triples),
            "--cache-ttl",
            "0"
        );

        var plain = await served.FacetsAsync("?");
        var excluding = await served.FacetsAsync("?", ("exclude", "http://nothing.example/"));

        Assert.Equal(Outline(plain), Outline(excluding));
        Assert.InRange(Requests(excluding), 1, Requests(plain));
    }

    [Fact]
    public async Task A_fresh_Virtuoso_opens_on_the_resources_of_its_user()
    {
        using var server = await VirtuosoServer.StartAsync();
        await server.Engine.LoadAsync(
            $"<{Ns}Blue> a <{Ns}Album> ; <{Ns}artist> <{Ns}Ann_Lee> ; <{Ns}title> \"Blue\" ."
        );
        await using var proxy = await ProxyHost.StartAsync("--upstream", server.SparqlUrl);

        var view = await proxy.GetJsonAsync("/facets");
        var system = await proxy.GetJsonAsync(
            "/facets",
            ("q", "a <http://www.openlinksw.com/schemas/virtrdf#QuadMapFormat>")
        );

        Assert.Equal([Ns + "Album", Ns + "Ann_Lee", Ns + "Blue", "\"Blue\""], view.Texts("extent", "id"));
        Assert.Equal(4, view.Number("count"));
        Assert.DoesNotContain("openlinksw", view.GetRawText());
        Assert.NotEqual(0, system.Number("count"));
    }

    [Theory]
    [InlineData("COUNT(DISTINCT", 2, true)]
    [InlineData("subClassOf", 2, true)]
    [InlineData("Album", 0, false)]
    [InlineData("", 0, false)]
    public async Task A_stalling_endpoint_gives_what_was_found_marked(
        string stallsOn,
        int count,
        bool hasIndex
    )
    {
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Virtuoso,
            Music,
            "--facet-sample",
            "2",
            "--cache-ttl",
            "0"
        );
        await served.FacetsAsync("a Album", Vocabulary);
        served.Relay.Script = request =>
            request.Query.Contains(stallsOn, StringComparison.Ordinal) ? Fault.Hang : null;

        // The longer time leaves room for what does not stall.
        var view = await served.FacetsAsync(
            "a Album",
            Vocabulary,
            ("partial", "true"),
            ("timeout", hasIndex ? "8" : "1")
        );

        Assert.False(view.Flag("complete"));
        Assert.NotEmpty(view.Text("reason"));
        Assert.Equal(
            ("a Album", count, hasIndex),
            (view.Text("query"), view.Number("count"), view.Items("index").Length > 0)
        );
        Assert.False(view.TryGetProperty("note", out _));
    }

    [Fact]
    public async Task A_closure_starts_from_its_constant_in_any_order_and_is_walked_if_the_engine_fails()
    {
        var chain = Enumerable
            .Range(0, 300)
            .Select(i => $"<{Ns}n{i}> a <{Ns}Link> ; <{Ns}next> <{Ns}n{i + 1}> .");
        await using var served = await ServedGraph.StartAsync(EngineKind.Jena, string.Join('\n', chain));

        var typeFirst = await served.FacetsAsync("a Link and trans next : n9", Vocabulary);
        var closureFirst = await served.FacetsAsync("trans next : n9 and a Link", Vocabulary);
        served.Relay.Script = request =>
            request.Query.Contains(")+ ", StringComparison.Ordinal) ? Fault.Status(500) : null;

        Assert.Equal(closureFirst.Text("sparql"), typeFirst.Text("sparql"));
        Assert.Contains($"{{\n  ?x (<{Ns}next>)+", typeFirst.Text("sparql"));
        var walked = await served.FacetsAsync("a Link and trans next : n300", Vocabulary);
        Assert.Equal(300, walked.Number("count"));
        Assert.InRange(Requests(walked), 1, 25);
    }

    [Theory]
    [InlineData("generic")]
    [InlineData("jena")]
    public async Task Blank_instances_are_counted_and_labelled(string dialect)
    {
        const string Anonymous = "[ a :Album ; rdfs:label \"Untitled\" ; :year 1971 ] .";
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Jena,
            Music + Anonymous,
            "--dialect",
            dialect
        );

        using var response = await served.GetAsync(
            "/facets",
            ("q", "a Album"),
            Vocabulary,
            ("expand", "year : ?"),
            ("expand", "opt artist : ?")
        );
        var view = await GraphAnswer.BodyAsync(response);

        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
        Assert.Equal((3, "Untitled"), (view.Number("count"), view.Items("extent")[2].Text("label")));
        Assert.Contains("year : 1971 = 2", view.Counts());
    }

    private static int Requests(JsonElement view) => view.GetProperty("stats").Number("upstreamRequests");

    private static string Outline(JsonElement view) =>
        string.Join(
            '\n',
            [view.Text("query"), $"{view.Number("count")}", .. view.Texts("extent", "id"), .. view.Counts()]
        );
}
