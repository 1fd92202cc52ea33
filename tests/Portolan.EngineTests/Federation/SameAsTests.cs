using System.Net;
using Portolan.EngineTests.Harness;
using static Portolan.EngineTests.Federation.ServedSources;

namespace Portolan.EngineTests.Federation;

public sealed class SameAsTests
{
    private static readonly (string, string) Merged = ("same-as", "true");

    private static readonly Part[] Parts =
    [
        new(
            "default",
            null,
            ":ada :knows :bob . :bob owl:sameAs :Q2 ; rdfs:label 'Bob' . :Human owl:sameAs :Person ."
        ),
        new(
            "wd",
            null,
            ":Q2 :born :Paris ; a :Human ; rdfs:label 'Bob' . :Q1 owl:sameAs :ada . :x owl:sameAs :y ."
        ),
    ];

    [Fact]
    public async Task A_walk_crosses_from_one_IRI_to_another_and_shows_the_links_that_it_used()
    {
        await using var served = await StartAsync(Parts);
        (string, string)[] walk = [("seed", ":ada"), ("expr", ":knows[a :Person]/:born")];

        var region = await served.AskAsync("/region", [.. walk, Merged]);
        var map = await served.AskAsync("/map", [.. walk, Merged]);
        var stepped = await served.AskAsync(
            "/region",
            ("seed", ":ada"),
            ("expr", ":knows/{ ?from :born ?to }"),
            Merged
        );
        using var turtle = await served.GetAsync("/region", [.. walk, Merged, ("format", "nt")]);

        Assert.Equal(["ada knows bob default"], EdgesOf(await served.AskAsync("/region", walk)));
        Assert.Equal(["Q2 born Paris wd", "ada knows Q2 default"], EdgesOf(region));
        Assert.Equal(["Q1 sameAs ada wd", "bob sameAs Q2 default"], EdgesOf(region, "sameAs"));
        Assert.Equal(
            [Ns + "bob"],
            region.Items("nodes").Single(node => node.Text("id") == Ns + "Q2").Texts("sameAs")
        );
        Assert.Equal(["Q2 step Paris wd", "ada knows Q2 default"], EdgesOf(stepped));
        Assert.Equal(["ada reaches Paris default+wd"], EdgesOf(map));
        Assert.Equal(EdgesOf(region, "sameAs"), EdgesOf(map, "sameAs"));
        Assert.Contains(
            $"<{Ns}bob> <http://www.w3.org/2002/07/owl#sameAs> <{Ns}Q2>",
            await Testing.Http.TextAsync(turtle)
        );
    }

    [Fact]
    public async Task A_node_goes_by_the_IRI_that_the_request_gives_it()
    {
        await using var served = await StartAsync(Parts);

        var paths = await served.AskAsync("/paths", ("from", ":Q1"), ("to", ":bob"), Merged);
        var twice = await served.AskAsync(
            "/region",
            ("seed", ":bob"),
            ("seed", ":Q2"),
            ("expr", ":born"),
            Merged
        );

        Assert.Equal(["Q1 knows bob default"], EdgesOf(paths));
        Assert.Equal([Ns + "Paris", Ns + "bob"], twice.Texts("nodes", "id"));
    }

    [Fact]
    public async Task Namesakes_that_are_the_same_are_one_match()
    {
        await using var served = await StartAsync(Parts);

        using var apart = await served.GetAsync("/around", ("seed", "Bob"));
        var merged = await served.AskAsync("/around", ("seed", "Bob"), Merged);

        Assert.Equal(HttpStatusCode.BadRequest, apart.StatusCode);
        Assert.Equal(
            ["Q2 born Paris wd", "ada knows Q2 default"],
            EdgesOf(merged).Select(edge => edge.Replace("Q1", "ada")).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public async Task It_needs_no_second_source()
    {
        await using var served = await StartAsync([
            new("default", null, ":a :p :b . :b owl:sameAs :c . :c :p :d ."),
        ]);

        var region = await served.Proxy.GetJsonAsync(
            "/region",
            ("seed", ":a"),
            ("expr", "_+"),
            ("schema", "true"),
            Merged
        );

        Assert.Equal(["a p b", "b p d"], EdgesOf(region));
    }

    [Fact]
    public async Task A_runaway_cluster_meets_the_limit()
    {
        var chain = string.Concat(
            Enumerable.Range(0, 30).Select(link => $":n{link} owl:sameAs :n{link + 1} . ")
        );
        await using var served = await StartAsync(
            [new("default", null, ":a :p :n0, :b ."), new("wild", null, chain)],
            "--max-same-as",
            "10"
        );
        (string, string)[] walk = [("seed", ":a"), ("expr", ":p"), Merged];

        using var refused = await served.GetAsync("/region", walk);
        var partial = await served.AskAsync("/region", [.. walk, ("partial", "true")]);
        var cut = await served.AskAsync("/region", [.. walk, ("exclude", Ns + "n5")]);

        Assert.Equal(HttpStatusCode.UnprocessableEntity, refused.StatusCode);
        Assert.Contains(
            "more than 10 nodes (the limit max-same-as)",
            (await GraphAnswer.BodyAsync(refused)).Text("detail")
        );
        Assert.False(partial.Flag("complete"));
        Assert.Equal(["a p b default", "a p n0 default"], EdgesOf(partial));
        Assert.Equal(4, cut.Items("sameAs").Length);
    }
}
