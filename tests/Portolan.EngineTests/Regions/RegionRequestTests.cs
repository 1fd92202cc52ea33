using System.Net;
using System.Text.Json;
using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Regions;

public sealed class RegionRequestTests
{
    private const string Ns = RandomGraph.Ns;

    private const string Chain = $"""
        @prefix : <{Ns}> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        :a :p :b ; :q :side ; a :C ; rdfs:label "A"@en, "Ä"@de . :b :p :c ; rdfs:label "B" . :c :p :d . :d :p :e .
        """;

    private static readonly (string, string)[] Closure = [("seed", Ns + "a"), ("expr", $"<{Ns}p>*")];

    [Fact]
    public async Task Past_max_nodes_is_422_or_a_marked_part_that_is_not_taken_for_the_whole()
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Virtuoso, Chain);

        using var refused = await served.GetAsync("/region", [.. Closure, ("max-nodes", "4")]);
        using var marked = await served.GetAsync(
            "/region",
            [.. Closure, ("max-nodes", "4"), ("partial", "true"), ("format", "json")]
        );
        var part = new GraphAnswer(await GraphAnswer.BodyAsync(marked));
        var whole = await served.AskAsync("/region", [.. Closure, ("max-nodes", "5")]);

        Assert.Equal(HttpStatusCode.UnprocessableEntity, refused.StatusCode);
        Assert.Equal("false", marked.Headers.GetValues("Portolan-Complete").Single());
        Assert.Contains("max-nodes=4", GraphAnswer.Text(part.Json, "reason"), StringComparison.Ordinal);
        Assert.Equal(
            (false, 4, true, 5),
            (part.Complete, part.Nodes.Length, whole.Complete, whole.Nodes.Length)
        );
    }

    [Fact]
    public async Task Past_the_timeout_is_504_or_what_was_found()
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Virtuoso, Chain);
        await served.AskAsync("/region", ("seed", Ns + "a"), ("expr", $"<{Ns}p>{{2}}"));
        served.Relay.Script = _ => Fault.Hang;

        using var refused = await served.GetAsync("/region", [.. Closure, ("timeout", "0.5")]);
        var part = await served.AskAsync("/region", [.. Closure, ("timeout", "2"), ("partial", "true")]);

        Assert.Equal(HttpStatusCode.GatewayTimeout, refused.StatusCode);
        Assert.False(part.Complete);
        Assert.Equal([Ns + "a", Ns + "b", Ns + "c"], part.Nodes);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    public async Task Exclude_schema_and_lang_shape_the_answer(EngineKind? kind)
    {
        await using var served = await ServedGraph.StartAsync(kind, Chain);
        (string, string)[] wildcard = [("seed", Ns + "a"), ("expr", "_")];

        Assert.Equal([Ns + "b", Ns + "side"], (await served.AskAsync("/region", wildcard)).Results);
        Assert.Equal(
            [Ns + "C", Ns + "b", Ns + "side"],
            (await served.AskAsync("/region", [.. wildcard, ("schema", "true")])).Results
        );
        Assert.Equal(
            [Ns + "b"],
            (await served.AskAsync("/region", [.. wildcard, ("exclude", Ns + "si")])).Results
        );
        Assert.Equal(
            [Ns + "side"],
            (await served.AskAsync("/region", [.. wildcard, ("exclude", Ns + "p")])).Results
        );
        var labelled = await served.AskAsync("/region", [.. wildcard, ("labels", "true"), ("lang", "fr,de")]);
        Assert.Equal(
            ["Ä", "B"],
            labelled
                .Json.GetProperty("nodes")
                .EnumerateArray()
                .Take(2)
                .Select(node => GraphAnswer.Text(node, "label"))
        );
    }

    [Theory]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    public async Task A_seed_or_expression_stays_data(EngineKind kind)
    {
        await using var served = await ServedGraph.StartAsync(kind, Chain);
        string[] seeds =
        [
            $"{Ns}x> <{Ns}a",
            $"{Ns}x\" }} ?s ?p ?o {{ \"",
            $"{Ns}x\\u003E <{Ns}a",
            $"\"x\\\" <{Ns}a> \\\"\"",
            $"_:x> <{Ns}a",
        ];
        string[] expressions =
        [
            "_[ASK { ?ctx ?p ?o } } UNION { ?s ?p ?o }]",
            "_[ASK { SERVICE <urn:x:s> { ?ctx ?p ?o } }]",
            $"<{Ns}p> }} #",
            "_[ASK { ?ctx ?p \"\\u0022 } } #\" }]",
        ];

        foreach (var seed in seeds)
        {
            using var response = await served.GetAsync(
                "/region",
                ("seed", seed),
                ("expr", "_|^_"),
                ("format", "json")
            );
            Assert.True(
                response.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableEntity
                    || new GraphAnswer(await GraphAnswer.BodyAsync(response)).Edges is [],
                seed
            );
        }

        served.Relay.Reset();
        foreach (var expression in expressions)
        {
            using var response = await served.GetAsync("/region", ("seed", Ns + "a"), ("expr", expression));
            Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        }

        Assert.Equal(0, served.Relay.Count);
    }

    [Fact]
    public async Task An_IRI_that_cannot_stand_in_angle_brackets_is_crossed()
    {
        const string Odd = Ns + "say_\"hi\"";
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        var graph = await engine.LoadAsync($"<{Ns}z> <{Ns}q> <{Ns}z> .");
        await engine.UpdateAsync(
            $"INSERT {{ GRAPH <{graph}> {{ <{Ns}a> <{Ns}p> ?odd . ?odd <{Ns}p> <{Ns}b> }} }} WHERE {{ "
                + $"BIND(IRI('{Odd}') AS ?odd) }}"
        );
        await using var served = await ServedGraph.OverAsync(engine, graph);

        Assert.Equal([Ns + "a", Ns + "b", Odd], (await served.AskAsync("/region", Closure)).Results);
    }

    [Theory]
    [InlineData("rdf:type/", "position 9")]
    [InlineData("rdf:type{3,2}", "at least 3")]
    [InlineData("nope:p", "nope")]
    [InlineData("((a{100}){100}){100}", "max-expression-steps")]
    public async Task A_bad_expression_is_a_400_that_names_the_cause(string expression, string cause)
    {
        await using var served = await ServedGraph.StartAsync(null, Chain);

        using var response = await served.GetAsync("/region", ("seed", Ns + "a"), ("expr", expression));

        Assert.Equal(
            (HttpStatusCode.BadRequest, "application/problem+json"),
            (response.StatusCode, response.Content.Headers.ContentType?.MediaType)
        );
        Assert.Contains(
            cause,
            GraphAnswer.Text(await GraphAnswer.BodyAsync(response), "detail"),
            StringComparison.Ordinal
        );
    }
}
