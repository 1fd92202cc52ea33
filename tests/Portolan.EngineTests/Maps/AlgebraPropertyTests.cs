using System.Text.Json;
using Portolan.EngineTests.Harness;
using Portolan.Exploration.Regions;
using Portolan.Testing;
using static Portolan.EngineTests.Harness.GraphAnswer;

namespace Portolan.EngineTests.Maps;

/// <summary>Maps of one random region, over random sets of its nodes.</summary>
public sealed class AlgebraPropertyTests
{
    private const string Ns = RandomGraph.Ns;

    private static readonly (string, string)[] Region =
    [
        ("seed", Ns + "0"),
        ("expr", $"(<{Ns}p>|^<{Ns}q>)*"),
        ("results", "false"),
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 6)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Good_maps_are_the_Boolean_algebra_of_their_nodes_Theorem_3_11(int seed)
    {
        var random = new Random(seed);
        var (served, edges, nodes) = await StartAsync(random);
        await using var _ = served;
        for (var round = 0; round < 8; round++)
        {
            HashSet<string> one = [Ns + "0", .. nodes.Where(_ => random.Next(2) == 0)];
            HashSet<string> other =
                round == 0 ? one : [Ns + "0", .. (round == 1 ? one : nodes).Where(_ => random.Next(2) == 0)];
            var format = random.Pick(["json", "turtle", "ntriples", "jsonld", "rdfxml", "specification"]);
            var (first, second) = (
                await SaveAsync(served, one, format),
                await SaveAsync(served, other, "json")
            );

            AssertGood(edges, one.Union(other), await ApplyAsync(served, "union", first, second));
            AssertGood(edges, one.Intersect(other), await ApplyAsync(served, "intersection", first, second));
            AssertGood(edges, one.Except(other), await ApplyAsync(served, "difference", first, second));
            var complement = await ApplyAsync(served, "complement", first);
            AssertGood(edges, nodes.Except(one), complement);
            AssertGood(edges, one, await ApplyAsync(served, "complement", complement.Json.GetRawText()));

            var comparison = (await ApplyAsync(served, "compare", first, second)).Json;
            var order =
                one.SetEquals(other) ? "equal"
                : one.IsSubsetOf(other) ? "less"
                : one.IsSupersetOf(other) ? "greater"
                : "incomparable";
            Assert.Equal(order, Text(comparison, "order"));
            Assert.Equal(
                Sorted(PlainGoodMap.Of(edges, other).Except(PlainGoodMap.Of(edges, one))),
                PairsAt(comparison, "gained")
            );
            Assert.Equal(
                Sorted(PlainGoodMap.Of(edges, one).Except(PlainGoodMap.Of(edges, other))),
                PairsAt(comparison, "lost")
            );
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_coarser_k_map_is_the_good_map_of_a_finer_one_Proposition_3_9(int seed)
    {
        var (served, edges, nodes) = await StartAsync(new Random(seed));
        await using var _ = served;
        foreach (var by in new[] { "degree", "in-degree", "out-degree", "pagerank", "closeness" })
        {
            var fine = await served.AskAsync("/map", [.. Region, ("by", by), ("top", "12")]);
            var coarse = await served.AskAsync("/map", [.. Region, ("by", by), ("top", "4")]);

            Assert.InRange(coarse.Nodes.Length, Math.Min(4, nodes.Count), fine.Nodes.Length);
            AssertGood(edges, fine.Nodes, fine);
            AssertGood([.. fine.Edges.Select(edge => (edge.Source, edge.Target))], coarse.Nodes, coarse);
        }

        var busy = nodes.Where(node => edges.Count(edge => edge.From == node || edge.To == node) >= 4);
        AssertGood(edges, busy.Append(Ns + "0"), await served.AskAsync("/map", [.. Region, ("k", "4")]));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_described_edge_has_its_shortest_length_and_an_expression_that_reaches_its_target(
        int seed
    )
    {
        var (served, edges, _) = await StartAsync(new Random(seed));
        await using var _ = served;

        var map = await served.AskAsync("/map", [.. Region, ("top", "5"), ("describe", "true")]);

        Assert.NotEmpty(map.Edges);
        foreach (var edge in map.Json.GetProperty("edges").EnumerateArray())
        {
            var (source, target) = (Text(edge, "source"), Text(edge, "target"));
            var length = 0;
            for (string[] level = [source]; !level.Contains(target); length++)
            {
                level =
                [
                    .. edges
                        .Where(hop =>
                            level.Contains(hop.From) && (hop.From == source || !map.Nodes.Contains(hop.From))
                        )
                        .Select(hop => hop.To),
                ];
            }

            Assert.Equal(length, edge.GetProperty("length").GetInt32());
            Assert.Contains(
                target,
                (await served.AskAsync("/region", ("seed", source), ("expr", Text(edge, "via")))).Results
            );
        }
    }

    internal static async Task<GraphAnswer> ApplyAsync(
        ServedGraph served,
        string operation,
        params string[] maps
    )
    {
        using var response = await UploadAsync(served, operation, maps);
        var body = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, body);
        return new GraphAnswer(JsonElement.Parse(body));
    }

    internal static async Task<HttpResponseMessage> UploadAsync(
        ServedGraph served,
        string operation,
        params string[] maps
    )
    {
        using var upload = new MultipartFormDataContent();
        Array.ForEach(maps, map => upload.Add(new StringContent(map), "maps", "map"));
        return await served.Proxy.Client.PostAsync($"/map/{operation}?format=json", upload);
    }

    private static string[] PairsAt(JsonElement json, string name) =>
        Sorted(
            json.GetProperty(name)
                .EnumerateArray()
                .Select(edge => (Text(edge, "source"), Text(edge, "target")))
        );

    private static void AssertGood(
        HashSet<(string From, string To)> region,
        IEnumerable<string> nodes,
        GraphAnswer map
    )
    {
        Assert.Equal(Sorted(nodes.Distinct()), map.Nodes);
        Assert.Equal(Sorted(PlainGoodMap.Of(region, nodes.ToHashSet())), map.Pairs);
    }

    private static async Task<string> SaveAsync(ServedGraph served, HashSet<string> nodes, string format) =>
        format == "specification"
            ? JsonSerializer.Serialize(
                new
                {
                    seed = Region[0].Item2,
                    expr = Region[1].Item2,
                    results = false,
                    node = nodes,
                }
            )
            : await served.Proxy.GetTextAsync(
                "/map",
                [.. Region, .. nodes.Select(node => ("node", node)), ("format", format)]
            );

    private static async Task<(
        ServedGraph Served,
        HashSet<(string From, string To)> Edges,
        HashSet<string> Nodes
    )> StartAsync(Random random)
    {
        // Each edge leaves a node that is already reached, so the region is the whole graph.
        List<string> nodes = [Ns + "0"];
        HashSet<(string From, string To)> edges = [];
        while (edges.Count < 36)
        {
            var (from, to) = (random.Pick(nodes), Ns + random.Next(24));
            if (from != to && edges.Add((from, to)))
            {
                nodes.Add(to);
            }
        }

        var triples = edges.Select(edge =>
            random.Next(2) == 0
                ? $"<{edge.From}> <{Ns}p> <{edge.To}> ."
                : $"<{edge.To}> <{Ns}q> <{edge.From}> ."
        );
        return (await ServedGraph.StartAsync(null, string.Join('\n', triples)), edges, [.. nodes]);
    }
}
