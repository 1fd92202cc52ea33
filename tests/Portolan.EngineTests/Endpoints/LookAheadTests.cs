using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;
using Fault = Portolan.Testing.Fault;

namespace Portolan.EngineTests.Endpoints;

public sealed class LookAheadTests
{
    private static readonly string Chain = string.Concat(
        Enumerable.Range(0, 7).Select(i => $"<urn:n:{i}> <urn:p> <urn:n:{i + 1}> .\n")
    );

    private static readonly (string, string)[] Closure = [("seed", "urn:n:0"), ("expr", "<urn:p>*")];

    public static TheoryData<EngineKind> Kinds => new(EngineKind.Virtuoso, EngineKind.Jena);

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_round_trip_takes_several_steps_and_a_repeat_takes_none(EngineKind kind)
    {
        await using var plain = await ServedGraph.StartAsync(
            kind,
            Chain,
            "--dialect",
            $"{kind}",
            "--look-ahead",
            "0"
        );
        await using var ahead = await ServedGraph.StartAsync(
            kind,
            Chain,
            "--dialect",
            $"{kind}",
            "--closure-rows",
            "0"
        );
        await using var closed = await ServedGraph.StartAsync(kind, Chain, "--dialect", $"{kind}");

        GraphAnswer[] answers =
        [
            await plain.AskAsync("/region", Closure),
            await ahead.AskAsync("/region", Closure),
            await ahead.AskAsync("/region", Closure),
            await closed.AskAsync("/region", Closure),
            await closed.AskAsync("/region", Closure),
        ];

        Assert.Equal([8, 2, 0, 1, 0], answers.Select(answer => answer.UpstreamRequests));
        Assert.All(answers, answer => Assert.Equal(8, answer.Results.Length));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Rings_that_hubs_and_limits_cut_change_no_answer(EngineKind kind)
    {
        var random = new Random(1);
        string[] predicates = ["urn:p", "urn:p", "urn:q", Rdf.Type.Value, Owl.Namespace + "differentFrom"];
        var triples = string.Concat(
            Enumerable.Range(0, 900).Select(_ => $"<{Node(3)}> <{random.Pick(predicates)}> <{Node(2)}> .\n")
        );
        await using var file = await ServedGraph.StartAsync(null, triples);
        await using var engine = await ServedGraph.StartAsync(
            kind,
            triples,
            "--bucket-rows",
            "120",
            "--bucket-nodes",
            "25"
        );
        for (var round = 0; round < 20; round++)
        {
            var expression = random.Pick([
                "(_|^_){0,3}",
                "<urn:p>*",
                "_/^<urn:q>/_",
                "(<urn:p>|<urn:q>){2}/^_",
            ]);
            (string, string)[] region =
            [
                ("seed", Node(1)),
                ("expr", expression),
                ("schema", round % 3 == 0 ? "true" : "false"),
            ];
            (string, string)[] paths =
            [
                ("from", Node(1)),
                ("to", Node(1)),
                ("max-length", "4"),
                ("limit", "50"),
            ];
            engine.Proxy.Client.DefaultRequestHeaders.CacheControl = new() { NoCache = round % 4 != 3 };

            Assert.Equal(
                (await file.AskAsync("/region", region)).Edges,
                (await engine.AskAsync("/region", region)).Edges
            );
            Assert.Equal(
                (await file.AskAsync("/paths", paths)).Edges,
                (await engine.AskAsync("/paths", paths)).Edges
            );
        }

        Assert.Contains(engine.Relay.Requests, LooksAhead);

        string Node(int skew) => $"urn:n:{(int)(300 * Math.Pow(random.NextDouble(), skew))}";
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task One_that_fails_or_hangs_gives_way_to_plain_steps(bool hangs)
    {
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Virtuoso,
            Chain,
            "--closure-rows",
            "0",
            "--look-ahead-timeout",
            hangs ? "0.5" : "60"
        );
        served.Relay.Script = request =>
            !LooksAhead(request) ? null
            : hangs ? Fault.Hang
            : Fault.Status(400, "Error SP031");

        Assert.Equal(8, (await served.AskAsync("/region", Closure)).Results.Length);
        Assert.InRange(served.Relay.Requests.Count(LooksAhead), hangs ? 0 : 1, 1);
    }

    private static bool LooksAhead(RelayedRequest request) =>
        request.Query.Contains("?pt_ring", StringComparison.Ordinal);
}
