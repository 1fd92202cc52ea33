using System.Net;
using Portolan.EngineTests.Harness;
using Portolan.Testing;
using static Portolan.EngineTests.Federation.ServedSources;

namespace Portolan.EngineTests.Federation;

public sealed class FederationTests
{
    private static readonly Part[] Files =
    [
        new("default", null, ":a :p :b ."),
        new("more", null, ":a :p :b . :b :p :c ."),
    ];
    private static readonly (string, string)[] Walk = [("seed", ":a"), ("expr", ":p+")];

    [Fact]
    public async Task Without_source_only_the_main_source_is_read_and_no_edge_lists_sources()
    {
        await using var served = await StartAsync(Files);

        Assert.Equal(["a p b"], EdgesOf(await served.Proxy.GetJsonAsync("/region", Walk)));
        Assert.Equal(
            ["a p b default"],
            EdgesOf(await served.Proxy.GetJsonAsync("/region", [.. Walk, ("source", "default")]))
        );
        Assert.Equal(
            ["a p b more", "b p c more"],
            EdgesOf(await served.Proxy.GetJsonAsync("/region", [.. Walk, ("source", "more")]))
        );
        Assert.Equal(["a p b default+more", "b p c more"], EdgesOf(await served.AskAsync("/region", Walk)));
    }

    [Fact]
    public async Task Nested_views_paths_RDF_and_queries_tell_the_sources_too()
    {
        await using var served = await StartAsync(Files);
        const string Query = """
            SELECT ?s ?name { SERVICE pt:region {
                pt:args pt:seed :a ; pt:expr ":p+" ; pt:source "default", "more" . [] rdf:subject ?s ; pt:source ?name
            } } ORDER BY ?s ?name
            """;

        var nested = await served.AskAsync("/nested", ("seed", ":a"));
        var paths = await served.AskAsync("/paths", ("from", ":a"), ("to", ":c"));
        var rows = await served.Proxy.GetJsonAsync("/sparql", ("query", Query));

        Assert.Equal(["default", "more"], SourcesOf(nested.Items("edges").Single()));
        Assert.Equal(
            [
                ["default", "more"],
                ["more"],
            ],
            paths.Items("paths")[0].Items("steps").Select(step => SourcesOf(step[0]))
        );
        Assert.Equal([$"name=default s={Ns}a", $"name=more s={Ns}a", $"name=more s={Ns}b"], rows.Rows());
    }

    [Fact]
    public async Task A_saved_map_remembers_its_sources()
    {
        await using var served = await StartAsync([
            new("default", null, ":a :p :b ."),
            new("more", null, ":b :p :m . :m :p :c ."),
        ]);
        var saved = await served.AskAsync("/map", Walk);

        using var response = await served.Proxy.PostAsync(
            "/map/union",
            ("maps", saved.GetRawText()),
            ("maps", """{"seed": ":a", "expr": ":p"}"""),
            ("format", "json")
        );

        var union = new GraphAnswer(System.Text.Json.JsonElement.Parse(await Http.TextAsync(response)));
        Assert.Equal(3, union.Edges.Length);
        Assert.Equal(new GraphAnswer(saved).Pairs, union.Pairs);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(EngineKind.Jena)]
    [InlineData(EngineKind.Oxigraph)]
    public async Task Blank_nodes_of_different_sources_never_meet(EngineKind? engine)
    {
        await using var served = await StartAsync([
            new("default", null, ":a :p _:b1 . _:b1 :q :x ."),
            new("one", engine, ":b :p _:b1 . _:b1 :q :y ."),
            new("two", null, ":b :p _:b1 . _:b1 :q :z ."),
        ]);

        var fromA = new GraphAnswer(await served.AskAsync("/region", ("seed", ":a"), ("expr", ":p/:q")));
        var fromB = new GraphAnswer(await served.AskAsync("/region", ("seed", ":b"), ("expr", ":p/:q")));
        var onward = new GraphAnswer(await served.AskAsync("/region", ("seed", "_:two.b1"), ("expr", ":q")));

        Assert.Equal([Ns + "x"], fromA.Results);
        Assert.Equal([Ns + "y", Ns + "z"], fromB.Results);
        Assert.Equal(2, fromB.Nodes.Count(node => node.StartsWith("_:", StringComparison.Ordinal)));
        Assert.Equal([Ns + "z"], onward.Results);
    }

    [Fact]
    public async Task A_pattern_holds_where_it_holds_in_any_one_source()
    {
        await using var served = await StartAsync([
            new("default", null, ":a :p :both, :split . :split :q 1 ."),
            new("jena", EngineKind.Jena, ":both :q 1 ; :r :z . :split :r :z ."),
        ]);

        var asked = new GraphAnswer(
            await served.AskAsync("/region", ("seed", ":a"), ("expr", ":p[ASK { ?ctx :q 1 ; :r :z }]"))
        );
        var walked = new GraphAnswer(
            await served.AskAsync("/region", ("seed", ":a"), ("expr", ":p[:q][:r]"))
        );
        var stepped = await served.AskAsync(
            "/region",
            ("seed", ":a"),
            ("expr", ":p/{ ?from :q ?q ; :r ?to }")
        );

        Assert.Equal([Ns + "both"], asked.Results);
        Assert.Equal(["a p both default", "a p split default", "both step z jena"], EdgesOf(stepped));
        Assert.Equal([Ns + "both", Ns + "split"], walked.Results);
    }

    [Fact]
    public async Task The_sources_are_asked_side_by_side()
    {
        await using var served = await StartAsync([
            new("one", EngineKind.Jena, ":a :p :b ."),
            new("two", EngineKind.Virtuoso, ":a :p :c ."),
        ]);
        await served.AskAsync("/region", ("seed", ":b"), ("expr", ":p"));
        var bothAsked = new TaskCompletionSource();
        foreach (var relay in served.Relays.Values)
        {
            relay.Reset();
            relay.Script = _ => Fault.HoldUntil(bothAsked.Task);
        }

        var answer = served.AskAsync("/region", ("seed", ":a"), ("expr", ":p"));
        await Eventually.HoldsAsync(() => served.Relays.Values.All(relay => relay.Count > 0));
        bothAsked.SetResult();

        Assert.Equal(["a p b one", "a p c two"], EdgesOf(await answer));
    }

    [Theory]
    [InlineData("/facets", "source", "more", "cannot span several sources")]
    [InlineData("/overview", "source", "more", "cannot span several sources")]
    [InlineData("/facets", "same-as", "true", "cannot merge nodes")]
    [InlineData("/overview", "source", "less", "no source named")]
    [InlineData("/overview", "source", "http://127.0.0.1:1/sparql", "Expected default or more")]
    public async Task What_cannot_be_done_is_refused(
        string route,
        string parameter,
        string value,
        string cause
    )
    {
        await using var served = await StartAsync(Files);

        using var response = await served.Proxy.GetAsync(route, ("source", "default"), (parameter, value));

        var problem = await GraphAnswer.BodyAsync(response);
        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Equal(parameter, problem.Text("parameter"));
        Assert.Contains(cause, problem.Text("detail"));
    }

    [Fact]
    public async Task Facets_and_the_overview_read_one_named_source()
    {
        await using var served = await StartAsync([
            new("default", null, ":a a :C ."),
            new("more", EngineKind.Jena, ":b a :D ."),
        ]);

        Assert.Equal(
            [Ns + "D"],
            (await served.Proxy.GetJsonAsync("/overview", ("source", "more"))).Texts("nodes", "id")
        );
        Assert.Contains(Ns + "D", await served.Proxy.GetTextAsync("/facets", ("source", "more")));
    }

    [Theory]
    [InlineData("5000000", true)]
    [InlineData("1", false)]
    public async Task A_source_is_not_asked_what_its_catalogue_proves_that_it_lacks(
        string mostCounted,
        bool isProven
    )
    {
        await using var served = await StartAsync(
            [
                new("default", null, ":a :p :b . :b :p :c ."),
                new(
                    "far",
                    EngineKind.Jena,
                    $":c :q :d . :d :r :g, {string.Join(", ", Enumerable.Range(0, 100))} ."
                ),
            ],
            "--catalog",
            "auto",
            "--source-setting",
            $"far.catalog-triples={mostCounted}"
        );
        await served.Proxy.GetJsonAsync("/overview", ("source", "far"));
        await Eventually.HoldsAsync(async () =>
            (await served.Proxy.GetJsonAsync("/sources/far/catalog")).Text("state") == "ready"
        );
        served.Relays["far"].Reset();

        var near = await served.AskAsync("/region", Walk);

        Assert.Equal(["a p b default", "b p c default"], EdgesOf(near));
        Assert.Equal(isProven, served.Relays["far"].Count == 0);
        Assert.Equal(isProven, near.TryGetProperty("asOf", out _));
        Assert.Contains(
            "d r g far",
            EdgesOf(await served.AskAsync("/region", ("seed", ":a"), ("expr", ":p+/:q/:r")))
        );
    }
}
