using System.Net;
using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Endpoints;

public sealed class BlankNodeTests
{
    private const string Ns = RandomGraph.Ns;

    // Two chains that look alike, and a blank node that two IRIs share.
    private const string Chains = $"""
        @prefix : <{Ns}> .
        :a :p [ :p [ :p [ :p :z ] ] ], [ :p [ :p [ :p :z ] ] ], :m, :n . :m :p _:shared . :n :p _:shared . _:shared :p :y .
        """;

    private static readonly (string, string)[] Closure = [("seed", Ns + "a"), ("expr", $"<{Ns}p>*")];

    [Theory]
    [InlineData(EngineKind.Virtuoso, "virtuoso")]
    [InlineData(EngineKind.Jena, "jena")]
    [InlineData(EngineKind.Jena, "generic")]
    [InlineData(EngineKind.Oxigraph, "oxigraph")]
    public async Task Chains_are_crossed_with_no_blank_node_merged_or_split(EngineKind kind, string dialect)
    {
        await using var served = await ServedGraph.StartAsync(
            kind,
            Chains,
            "--dialect",
            dialect,
            "--bucket-nodes",
            "1"
        );

        var region = await served.AskAsync("/region", Closure);
        var map = await served.AskAsync(
            "/map",
            [.. Closure, ("results", "false"), ("node", Ns + "z"), ("node", Ns + "y")]
        );
        var paths = await served.AskAsync(
            "/paths",
            ("from", Ns + "a"),
            ("to", Ns + "z"),
            ("max-length", "4"),
            ("count", "true")
        );

        Assert.Equal((12, 13), (region.Nodes.Length, region.Edges.Length));
        Assert.Equal(GraphAnswer.Sorted([(Ns + "a", Ns + "y"), (Ns + "a", Ns + "z")]), map.Pairs);
        Assert.Equal(2, paths.Json.GetProperty("total").GetInt32());
        Assert.Equal(
            dialect == "jena",
            served.Relay.Requests.Any(request => request.Query.Contains("_:", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task Blank_nodes_that_no_one_reply_can_hold_make_the_answer_incomplete()
    {
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Jena,
            Chains,
            "--dialect",
            "generic"
        );
        served.Relay.Script = _ => Fault.RowCap(6);

        using var refused = await served.GetAsync("/region", Closure);
        var part = await served.AskAsync("/region", [.. Closure, ("partial", "true")]);

        Assert.Equal(HttpStatusCode.UnprocessableEntity, refused.StatusCode);
        Assert.False(part.Complete);
        Assert.Contains("blank nodes", GraphAnswer.Text(part.Json, "reason"), StringComparison.Ordinal);
    }
}
