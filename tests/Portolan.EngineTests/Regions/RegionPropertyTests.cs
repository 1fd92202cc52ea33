using Portolan.EngineTests.Harness;
using Portolan.Testing;
using static Portolan.EngineTests.Harness.GraphAnswer;

namespace Portolan.EngineTests.Regions;

public sealed class RegionPropertyTests
{
    [Theory]
    [InlineData(null, null)]
    [InlineData(EngineKind.Virtuoso, null)]
    [InlineData(EngineKind.Jena, null)]
    [InlineData(EngineKind.Oxigraph, null)]
    [InlineData(EngineKind.Jena, "generic")]
    public async Task Regions_equal_Table_1_and_maps_equal_Algorithm_1_cold_and_cached(
        EngineKind? kind,
        string? dialect
    )
    {
        var edges = 0;
        for (var seed = 0; seed < 3; seed++)
        {
            var random = new Random(seed);
            var graph = new RandomGraph(random) { CanAsk = kind != EngineKind.Oxigraph && dialect is null };
            await using var served = await ServedGraph.StartAsync(
                kind,
                graph.NTriples,
                dialect is null ? [] : ["--dialect", dialect]
            );
            for (var round = 0; round < 25; round++)
            {
                // A cold request neither reads nor is helped by what the earlier ones cached.
                served.Proxy.Client.DefaultRequestHeaders.CacheControl = new() { NoCache = round % 2 == 0 };
                edges += await CompareAsync(
                    served,
                    PlainPath.Random(random, graph, 3),
                    [random.Pick(RandomGraph.Iris), random.Pick(RandomGraph.Iris)]
                );
            }
        }

        Assert.InRange(edges, 400, int.MaxValue);
    }

    private static async Task<int> CompareAsync(ServedGraph served, PlainPath path, string[] seeds)
    {
        var expected = PlainRegion.At(seeds).Then(path.Forward);
        (string, string)[] request =
        [
            .. seeds.Select(seed => ("seed", seed)),
            ("expr", path.Text),
            ("labels", "true"),
        ];
        TestContext.Current.TestOutputHelper?.WriteLine($"{string.Join(' ', seeds)} {path.Text}");

        var region = await served.AskAsync("/region", request);
        served.Proxy.Client.DefaultRequestHeaders.CacheControl = null;
        var successful = await served.AskAsync("/region", [.. request, ("keep", "successful")]);
        var map = await served.AskAsync("/map", request);

        Assert.Equal(Sorted(expected.Visited.Select(hop => hop.Triple).Distinct()), Sorted(region.Edges));
        Assert.Equal(Sorted(expected.Visited.Select(hop => hop.To).Union(seeds)), region.Nodes);
        Assert.Equal(Sorted(expected.Ends.Keys), region.Results);
        Assert.Equal(
            Sorted(expected.Ends.Values.SelectMany(hops => hops, (_, hop) => hop.Triple).Distinct()),
            Sorted(successful.Edges)
        );
        HashSet<string> kept = [.. seeds, .. expected.Ends.Keys];
        Assert.Equal(Sorted(kept), map.Nodes);
        Assert.Equal(
            Sorted(PlainGoodMap.Of(expected.Visited.Select(hop => (hop.From, hop.To)), kept)),
            map.Pairs
        );
        Assert.Equal(0, successful.UpstreamRequests + map.UpstreamRequests);
        return region.Edges.Length;
    }
}
