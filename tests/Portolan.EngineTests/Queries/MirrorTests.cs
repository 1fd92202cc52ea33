using Portolan.EngineTests.Harness;
using Portolan.Testing;
using static Portolan.EngineTests.Queries.QueryReplies;

namespace Portolan.EngineTests.Queries;

public sealed class MirrorTests
{
    private const string Chain = ":a :p :b . :b :p [ :p :c, 'end'@en ] . :c :q :d .";
    private static readonly string[] Mirrored = ["--mirror", "http://t.example/p", "--allow-updates"];

    [Theory]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    public async Task Steps_along_a_mirrored_predicate_need_no_request_and_follow_updates(EngineKind kind)
    {
        await using var served = await ServeAsync(kind, Chain, Mirrored);
        await WaitForMirrorAsync(served);

        served.Relay.Reset();
        var forward = await served.QueryAsync("SELECT ?x { :a :p+ ?x }");
        var backward = await served.AskAsync(
            "/region",
            ("seed", "http://t.example/c"),
            ("expr", "^<http://t.example/p>+")
        );

        Assert.Equal(["x='end'", "x=:b", "x=:c", "x=[]"], forward.Bag);
        Assert.Equal(3, backward.Results.Length);
        Assert.DoesNotContain(served.Relay.Requests, request =>
            request.Parameter("default-graph-uri").Count > 0
        );

        var update =
            $"{QueryReply.Prologue}INSERT DATA {{ GRAPH <{served.Dataset[0].Value}> {{ :c :p :new }} }}";
        await Http.TextAsync(await served.Proxy.PostAsync("/sparql", ("update", update)));
        Assert.Contains("x=:new", (await served.QueryAsync("SELECT ?x { :a :p+ ?x }")).Bag);
    }

    [Fact]
    public async Task A_predicate_with_too_many_triples_is_walked_at_the_endpoint()
    {
        await using var served = await ServeAsync(
            EngineKind.Virtuoso,
            Chain,
            [.. Mirrored, "--mirror-triples", "2"]
        );

        Assert.Equal(4, (await served.QueryAsync("SELECT ?x { :a :p+ ?x }")).Rows.Length);
    }

    /// <summary>Only a mirror answers a step from a node that nobody has asked about without a request.</summary>
    private static Task WaitForMirrorAsync(ServedGraph served) =>
        Eventually.HoldsAsync(async () =>
        {
            var node = $"urn:new:{Guid.NewGuid():N}";
            await served.QueryAsync($"ASK {{ <{node}> :p+ ?x }}");
            return !served.Relay.Requests.Any(request =>
                request.Query.Contains(node, StringComparison.Ordinal)
            );
        });
}
