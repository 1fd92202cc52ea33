using System.Net;
using System.Numerics;
using System.Text.Json;
using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Paths;

/// <summary>What path search costs on graphs of a known shape, and what it says of bad input.</summary>
public sealed class PathSearchTests
{
    private const string Ns = RoadMap.Ns;
    private const string Road = "{ [] t:start ?from ; t:end ?to ; t:km ?weight }";

    [Fact]
    public async Task The_shortest_paths_of_forty_diamonds_are_counted_without_listing_them()
    {
        var diamonds = Enumerable
            .Range(0, 40)
            .Select(i => $"t:n{i} t:p t:a{i}, t:b{i} . t:a{i} t:p t:n{i + 1} . t:b{i} t:p t:n{i + 1} .");
        await using var served = await ServeAsync(null, diamonds);
        (string, string)[] request =
        [
            ("from", "t:n0"),
            ("to", "t:n40"),
            ("to", "t:n39"),
            ("mode", "shortest"),
            ("count", "true"),
        ];

        var shallow = await served.AskAsync("/paths", request);
        var deep = await served.AskAsync("/paths", [.. request, ("max-length", "100"), ("limit", "2000")]);

        Assert.Contains("max-length=100", shallow.Json.Text("note"));
        Assert.Equal(
            $"{BigInteger.Pow(2, 40) + BigInteger.Pow(2, 39)}",
            deep.Json.GetProperty("total").GetRawText()
        );
        Assert.Equal(
            2000,
            deep.Json.Items("paths").Select(path => path.GetProperty("nodes").GetRawText()).Distinct().Count()
        );
    }

    [Theory]
    [InlineData("shortest")]
    [InlineData("cheapest")]
    public async Task A_path_may_have_a_thousand_edges(string mode)
    {
        await using var served = await ServeAsync(
            null,
            Enumerable.Range(0, 1000).Select(i => RoadOf($"n{i}", $"n{i + 1}", 2))
        );

        var answer = await served.AskAsync(
            "/paths",
            ("from", "t:n0"),
            ("to", "t:n1000"),
            ("step", Road),
            ("mode", mode),
            ("max-length", "5000")
        );

        Assert.Equal(1000, Assert.Single(answer.Json.Items("paths")).Number("length"));
    }

    [Fact]
    public async Task Cheapest_paths_are_not_lost_in_a_cluster_that_leads_nowhere()
    {
        var cluster =
            from i in Enumerable.Range(0, 30)
            from j in Enumerable.Range(0, i)
            select RoadOf($"c{i}", $"c{j}", 0);
        await using var served = await ServeAsync(
            null,
            [RoadOf("a", "c0", 1), RoadOf("c0", "b", 5), .. cluster]
        );

        var answer = await served.AskAsync(
            "/paths",
            ("from", "t:a"),
            ("to", "t:b"),
            ("step", Road),
            ("mode", "cheapest"),
            ("direction", "any")
        );

        Assert.Equal(
            [1, 5],
            Assert.Single(answer.Json.Items("paths")).Items("weights").Select(weight => weight.GetInt32())
        );
    }

    [Fact]
    public async Task Cheapest_paths_on_a_grid_take_a_round_trip_for_many_nodes_and_leave_the_far_side_unread()
    {
        const int Side = 40;
        var random = new Random(3);
        var roads = new Dictionary<(int From, int To), int>();
        for (var node = 0; node < Side * Side; node++)
        {
            roads[(node, (node + Side) % (Side * Side))] = random.Next(1, 20);
            roads[(node, (node + 1) % (Side * Side))] = random.Next(1, 20);
        }

        await using var served = await ServeAsync(
            EngineKind.Jena,
            roads.Select(road => RoadOf($"n{road.Key.From}", $"n{road.Key.To}", road.Value))
        );

        var answer = await served.AskAsync(
            "/paths",
            ("from", "t:n0"),
            ("to", $"t:n{(8 * Side) + 8}"),
            ("step", Road),
            ("mode", "cheapest"),
            ("max-nodes", "500")
        );

        var expected = PlainCosts(roads, (8 * Side) + 8, count: 10);
        Assert.Equal(expected, answer.Json.Items("paths").Select(path => path.Number("cost")));
        Assert.InRange(answer.UpstreamRequests, 1, 70);
    }

    [Theory]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    public async Task Cheapest_paths_cross_a_hub_without_reading_its_heavy_edges(EngineKind kind)
    {
        var random = new Random(11);
        var spokes = Enumerable
            .Range(0, 4000)
            .Select(i => $"t:n{i} t:in t:hub{i % 2} ; t:km {random.Next(1, 400)} .");
        var bridges = Enumerable.Range(0, 1000).Select(i => $"t:n{2 * i} t:in t:n{(2 * i) + 1} .");
        string[] data = [.. spokes, .. bridges];
        await using var served = await ServeAsync(kind, data);
        await using var plain = await ServeAsync(null, data);
        (string, string)[] request =
        [
            ("from", "t:n3000"),
            ("to", "t:n3001"),
            ("step", "{ ?from t:in ?to ; t:km ?weight }"),
            ("mode", "cheapest"),
            ("direction", "any"),
        ];

        var sliced = await served.AskAsync("/paths", [.. request, ("max-nodes", "3600")]);
        var whole = await plain.AskAsync("/paths", request);

        Assert.Equal(10, whole.Json.Items("paths").Length);
        Assert.Equal(
            whole.Json.GetProperty("paths").GetRawText(),
            sliced.Json.GetProperty("paths").GetRawText()
        );
    }

    [Fact]
    public async Task Many_pairs_share_one_search()
    {
        var random = new Random(5);
        await using var served = await ServeAsync(
            EngineKind.Jena,
            Enumerable.Range(0, 900).Select(i => $"t:n{i % 300} t:p t:n{random.Next(300)} .")
        );
        var ends = Enumerable.Range(0, 40).Select(i => (i < 20 ? "from" : "to", $"t:n{i}"));

        var answer = await served.AskAsync(
            "/paths",
            [.. ends, ("mode", "shortest"), ("max-length", "9"), ("limit", "100000"), ("explain", "false")]
        );

        Assert.Equal(
            400,
            answer
                .Json.Items("paths")
                .Select(path => path.Texts("nodes"))
                .DistinctBy(nodes => (nodes[0], nodes[^1]))
                .Count()
        );
        Assert.InRange(answer.UpstreamRequests, 1, 40);
    }

    [Fact]
    public async Task A_missing_end_among_several_is_named()
    {
        await using var served = await ServeAsync(null, ["t:a t:p t:b ."]);

        var answer = await served.AskAsync("/paths", ("from", "t:a"), ("to", "t:b"), ("to", "t:nowhere"));

        Assert.Single(answer.Json.Items("paths"));
        Assert.Contains($"Not in the data: <{Ns}nowhere>", answer.Json.Text("note"));
    }

    [Theory]
    [InlineData("-2", "which is negative")]
    [InlineData("'far'", "which is not a number")]
    [InlineData("'NaN'^^<http://www.w3.org/2001/XMLSchema#double>", "which is not a number")]
    [InlineData("1e300", "which is more than")]
    [InlineData(null, "has no ?weight")]
    public async Task A_bad_weight_is_an_error_that_names_the_edge(string? weight, string fault)
    {
        await using var served = await ServeAsync(
            null,
            [$"[] t:start t:a ; t:end t:b {(weight is null ? "" : "; t:km " + weight)} ."]
        );
        var step = "?road t:start ?from ; t:end ?to OPTIONAL { ?road t:km ?weight }";

        var refusal = await RefusalAsync(served, ("to", "t:b"), ("step", step), ("mode", "cheapest"));

        Assert.Contains($"The edge from <{Ns}a> to <{Ns}b>", refusal);
        Assert.Contains(fault, refusal);
    }

    [Fact]
    public async Task Arguments_that_make_no_search_are_refused_with_the_cause()
    {
        await using var served = await ServeAsync(null, ["t:a t:p t:b ."]);
        var to = ("to", "t:b");

        Assert.Contains("until or cycles=true", await RefusalAsync(served));
        Assert.Contains("only one of", await RefusalAsync(served, to, ("until", "a t:C")));
        Assert.Contains("only one of", await RefusalAsync(served, to, ("cycles", "true")));
        Assert.Contains("binds ?weight", await RefusalAsync(served, to, ("mode", "cheapest")));
        Assert.Contains(
            "no count",
            await RefusalAsync(served, to, ("mode", "cheapest"), ("step", Road), ("count", "true"))
        );
        Assert.Contains("not both", await RefusalAsync(served, to, ("step", Road), ("via", "t:p")));
        Assert.Contains("does not bind ?to", await RefusalAsync(served, to, ("step", "{ ?from t:p ?x }")));
        Assert.Contains(
            "not an IRI",
            await RefusalAsync(served, to, ("step", "{ ?from t:p ?to BIND(1 AS ?predicate) }"))
        );
        Assert.Contains(
            "SERVICE",
            await RefusalAsync(served, to, ("step", "{ SERVICE <urn:test:other> { ?from t:p ?to } }"))
        );
        Assert.Contains(
            "functions",
            await RefusalAsync(served, to, ("step", "{ ?from t:p ?to FILTER(pt:degree(?to) > 1) }"))
        );
        Assert.Contains("the end", await RefusalAsync(served, to, ("step", "{ ?from t:p ?to } ; CLEAR ALL")));
        Assert.Contains(
            "step:",
            await RefusalAsync(served, to, ("step", "{ ?from t:p ?to INSERT DATA { t:a t:p t:c } }"))
        );
        Assert.Contains(
            "step:",
            await RefusalAsync(served, to, ("step", "{ ?from t:p ?to OPTION (TRANSITIVE) }"))
        );
    }

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task A_pattern_is_a_step_of_a_region_in_both_directions(EngineKind? kind)
    {
        string[] data =
        [
            "t:a t:p t:b ; t:name 'x'@en ; t:year 1990 . t:b t:p t:c ; t:name 'x'@en . t:c t:p t:d ; t:year 1990 ; a t:C .",
            "t:C t:sub t:D . t:D t:sub t:E .",
        ];
        await using var served = await ServeAsync(kind, data);
        (string Seed, string Expression, string Results)[] cases =
        [
            ("a", "{ ?from t:p/t:p ?to }", "c"),
            ("d", "^{ ?from t:p/t:p ?to }", "b"),
            ("a", "{ ?from t:p ?to FILTER NOT EXISTS { ?to t:year ?y } }+", "b"),
            ("a", "{ ?from t:p ?to MINUS { ?from t:name ?n } }", ""),
            ("a", "{ ?from t:p ?next BIND(?next AS ?to) }{2}", "c"),
            ("c", "^{ ?from t:p ?next BIND(?next AS ?to) }", "b"),
            ("d", "^{ ?from t:year ?y OPTIONAL { ?from t:p ?to . ?to a t:C } }", ""),
            ("a", "{ ?from t:name ?to }/^{ ?from t:name ?to }", "a b"),
            ("a", "{ ?from t:year ?to }/{ ?to t:year ?from }", "a c"),
            ("c", "{ ?from a/t:sub* ?to }", "C D E"),
            ("E", "^{ ?from a/t:sub* ?to }", "c"),
            ("b", "{ SELECT ?from ?to { ?from t:p ?to } ORDER BY ?from LIMIT 1 }", ""),
            ("a", "t:p+[{ ?from t:year ?to }]", "c"),
            ("a", "{ ?from t:p ?to FILTER(STR(?to) != '} \" #') }", "b"),
        ];

        foreach (var (seed, expression, results) in cases)
        {
            var region = await served.AskAsync(
                "/region",
                ("seed", $"t:{seed}"),
                ("expr", expression),
                ("explain", "false")
            );

            Assert.Equal(
                (expression, results),
                (expression, string.Join(' ', region.Results).Replace(Ns, ""))
            );
        }

        var map = await served.AskAsync("/map", ("seed", "t:a"), ("expr", "{ ?from t:p ?to }+[a t:C]"));
        Assert.Equal([$"({Ns}a, {Ns}c)"], map.Pairs);
    }

    [Fact]
    public async Task A_pattern_is_whole_past_a_row_cap_and_cached_by_node()
    {
        const string Step = "{ ?from t:claim [ t:value ?to ] } # a comment";
        var claims = Enumerable
            .Range(0, 300)
            .Select(i => $"t:n{i % 3} t:claim t:s{i} . t:s{i} t:value t:v{i} .");
        await using var served = await ServeAsync(EngineKind.Virtuoso, claims, "--bucket-rows", "50");

        var all = await served.AskAsync(
            "/region",
            ("seed", "t:n0"),
            ("seed", "t:n1"),
            ("seed", "t:n2"),
            ("expr", Step)
        );
        var part = await served.AskAsync("/region", ("seed", "t:n1"), ("expr", Step));

        Assert.Equal(300, all.Edges.Count(edge => edge.Predicate == "urn:portolan:step"));
        Assert.Equal((100, 0), (part.Edges.Length, part.UpstreamRequests));
        Assert.DoesNotContain(served.Relay.Requests, request => request.Query.Contains("t:claim"));
    }

    private static string RoadOf(string from, string to, int length) =>
        $"t:{from}-{to} t:start t:{from} ; t:end t:{to} ; t:km {length} .";

    private static Task<ServedGraph> ServeAsync(
        EngineKind? kind,
        IEnumerable<string> triples,
        params string[] flags
    ) =>
        ServedGraph.StartAsync(
            kind,
            $"@prefix t: <{Ns}> .\n{string.Join('\n', triples)}",
            ["--prefix", $"t={Ns}", .. flags]
        );

    private static async Task<string> RefusalAsync(ServedGraph served, params (string, string)[] parameters)
    {
        using var response = await served.GetAsync("/paths", [("from", "t:a"), .. parameters]);
        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        return JsonElement.Parse(await response.Content.ReadAsStringAsync()).Text("detail");
    }

    /// <summary>The costs of the cheapest walks from node 0. On this grid, one that repeats a node is far too long to count.</summary>
    private static List<int> PlainCosts(Dictionary<(int From, int To), int> roads, int goal, int count)
    {
        var leaving = roads.ToLookup(road => road.Key.From);
        var costs = new Dictionary<int, List<int>>();
        var open = new PriorityQueue<int, int>([(0, 0)]);
        while (open.TryDequeue(out var node, out var cost))
        {
            costs.TryAdd(node, []);
            if (costs[node].Count < count)
            {
                costs[node].Add(cost);
                open.EnqueueRange(leaving[node].Select(road => (road.Key.To, cost + road.Value)));
            }
        }

        return costs[goal];
    }
}
