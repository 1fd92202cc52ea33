using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Portolan.EngineTests.Harness;
using Portolan.Testing;
using static Portolan.EngineTests.Harness.GraphAnswer;
using static Portolan.EngineTests.Maps.AlgebraPropertyTests;

namespace Portolan.EngineTests.Maps;

public sealed class SavedMapTests
{
    private const string Ns = RandomGraph.Ns;

    private const string Graph = $"""
        @prefix : <{Ns}> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        :a :p :x . :x :p :b . :b :p :y . :y :p :c . :b a :C . :c a :C ; rdfs:label "Cé" .
        :z :p :c . :z :q [ :q :a ] . :a :r "same" . :b :r "same" .
        """;

    private static readonly (string, string)[] Abc = [("seed", Ns + "a"), ("expr", $"<{Ns}p>*[a <{Ns}C>]")];

    /// <summary>These files are as version 1 wrote them, and must never be written again.</summary>
    [Theory]
    [InlineData("map-v1.json")]
    [InlineData("map-v1.ttl")]
    public async Task A_version_1_file_opens_whole(string name)
    {
        await using var served = await ServedGraph.StartAsync(null, Graph);
        var file = File.ReadAllText(
            Path.Combine(Repository.Root, "tests", "Portolan.EngineTests", "Maps", name)
        );

        foreach (
            var map in new[]
            {
                await ApplyAsync(served, "intersection", file),
                await ApplyAsync(served, "union", file),
            }
        )
        {
            Assert.Equal(Sorted([(Ns + "a", Ns + "b"), (Ns + "b", Ns + "c")]), map.Pairs);
            Assert.Equal([Ns + "b", Ns + "c"], map.Results);
            Assert.True(map.Json.GetProperty("nodes")[0].GetProperty("seed").GetBoolean());
            Assert.Equal("Cé", Text(map.Json.GetProperty("nodes")[2], "label"));
        }
    }

    [Theory]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    public async Task Saved_maps_intersect_with_no_request_and_unite_in_the_dataset_that_they_name(
        EngineKind kind
    )
    {
        await using var served = await ServedGraph.StartAsync(kind, Graph, "--cache-ttl", "0");
        var first = await served.Proxy.GetTextAsync("/map", [.. served.Dataset, .. Abc]);
        var second = await served.Proxy.GetTextAsync(
            "/map",
            [.. served.Dataset, ("seed", Ns + "c"), ("expr", $"^<{Ns}p>{{2}}")]
        );
        served.Relay.Reset();

        var shared = await ApplyAsync(served, "intersection", first, second);
        Assert.Equal(0, served.Relay.Count);
        var all = await ApplyAsync(served, "union", first, second);

        Assert.Equal(Sorted([(Ns + "b", Ns + "c"), (Ns + "c", Ns + "b")]), shared.Pairs);
        Assert.Equal(Sorted([(Ns + "a", Ns + "b"), (Ns + "b", Ns + "c"), (Ns + "c", Ns + "b")]), all.Pairs);
    }

    [Fact]
    public async Task Specifications_come_as_a_JSON_body()
    {
        await using var served = await ServedGraph.StartAsync(null, Graph);
        var maps = new[]
        {
            new { seed = Ns + "a", expr = $"<{Ns}p>{{4}}" },
            new { seed = Ns + "x", expr = $"<{Ns}p>" },
        };

        using var response = await served.Proxy.Client.PostAsJsonAsync(
            "/map/union",
            new
            {
                maps,
                format = "json",
                describe = true,
            }
        );

        var union = new GraphAnswer(await GraphAnswer.BodyAsync(response));
        Assert.Equal(Sorted([(Ns + "a", Ns + "x"), (Ns + "x", Ns + "b"), (Ns + "b", Ns + "c")]), union.Pairs);
        Assert.Equal(
            [1, 2, 1],
            union
                .Json.GetProperty("edges")
                .EnumerateArray()
                .Select(edge => edge.GetProperty("length").GetInt32())
        );
    }

    [Theory]
    [InlineData("ab bc", "", "")]
    [InlineData("ab bc ac", "nonRedundant good", "ac")]
    [InlineData("ab", "complete routeComplete good", "bc")]
    [InlineData("ac cb bc", "map routeComplete nonRedundant good", "cb")]
    public async Task Check_names_what_fails_with_a_witness(string edges, string failing, string witness)
    {
        await using var served = await ServedGraph.StartAsync(null, Graph);
        var map = JsonNode.Parse(await served.Proxy.GetTextAsync("/map", [.. Abc, ("format", "json")]))!;
        map["edges"] = new JsonArray([
            .. edges
                .Split(' ')
                .Select(edge => new JsonObject { ["source"] = Ns + edge[0], ["target"] = Ns + edge[1] }),
        ]);

        var check = (await ApplyAsync(served, "check", map.ToJsonString())).Json;

        Assert.Equal(
            failing,
            string.Join(
                ' ',
                check
                    .GetProperty("check")
                    .EnumerateObject()
                    .Where(pair => !pair.Value.GetBoolean())
                    .Select(pair => pair.Name)
            )
        );
        var pairs = check
            .GetProperty("witnesses")
            .EnumerateArray()
            .Select(pair => Text(pair, "source")[^1..] + Text(pair, "target")[^1..]);
        Assert.Equal(witness, pairs.FirstOrDefault(""));
    }

    [Fact]
    public async Task An_edge_from_a_literal_survives_being_saved_as_RDF()
    {
        await using var served = await ServedGraph.StartAsync(null, Graph);
        (string, string)[] request = [("seed", Ns + "a"), ("expr", $"<{Ns}r>/(^<{Ns}r>)?")];

        var opened = await ApplyAsync(
            served,
            "intersection",
            await served.Proxy.GetTextAsync("/map", request)
        );

        Assert.Contains(opened.Edges, edge => edge is { Source: "\"same\"", Target: Ns + "b" });
        Assert.Equal((await served.AskAsync("/map", request)).Pairs, opened.Pairs);
    }

    [Theory]
    [InlineData("{\"nodes\": [], \"edges\": [], \"formatVersion\": 2}", "format version")]
    [InlineData(
        "{\"nodes\": [{\"id\": 1}], \"specifications\": [], \"formatVersion\": 1}",
        "not a whole map"
    )]
    [InlineData("{\"seed\": \"urn:x:a\", \"exp", "not a whole map")]
    [InlineData("{\"seed\": \"urn:x:a\"}", "expr")]
    [InlineData("<urn:x:a> <urn:x:b> <urn:x:c> .", "neither a specification")]
    [InlineData("\n<urn:x:a> <urn:x:b> .", "2")]
    public async Task What_is_no_map_is_a_400_that_says_why(string document, string cause)
    {
        await using var served = await ServedGraph.StartAsync(null, Graph);

        using var response = await UploadAsync(served, "union", document);

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains(
            cause,
            Text(await GraphAnswer.BodyAsync(response), "detail"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_partial_map_or_one_with_blank_nodes_does_not_make_a_whole_union()
    {
        await using var served = await ServedGraph.StartAsync(null, Graph);
        var partial = await served.Proxy.GetTextAsync(
            "/map",
            [.. Abc, ("max-nodes", "3"), ("partial", "true")]
        );
        var blank = await served.Proxy.GetTextAsync("/map", ("seed", Ns + "z"), ("expr", $"<{Ns}q>*"));

        foreach (var map in new[] { partial, blank })
        {
            using var response = await UploadAsync(served, "union", map);
            Assert.Equal(HttpStatusCode.UnprocessableEntity, response.StatusCode);
        }
    }

    [Fact]
    public async Task A_map_too_large_to_return_is_refused_with_a_hint()
    {
        await using var served = await ServedGraph.StartAsync(null, Graph, "--max-map-edges", "1");

        using var response = await served.GetAsync("/map", Abc);

        Assert.Equal(HttpStatusCode.UnprocessableEntity, response.StatusCode);
        Assert.Contains(
            "raise k",
            Text(await GraphAnswer.BodyAsync(response), "detail"),
            StringComparison.Ordinal
        );
    }
}
