using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Regions;

public sealed class WordNetTests
{
    [Fact]
    public async Task A_hub_of_82115_nouns_comes_whole_through_a_cap_of_10000_rows()
    {
        await using var served = await StartAsync(EngineKind.Virtuoso);

        var region = await served.AskAsync("/region", ("seed", WordNet.Noun), ("expr", "^a"));

        Assert.Equal(WordNet.Nouns, region.Results.Length);
        Assert.InRange(region.UpstreamRequests, 9, 25);
    }

    [Theory]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    public async Task The_closure_of_hypernym_both_ways_is_whole_and_a_repeat_asks_nothing(EngineKind kind)
    {
        await using var served = await StartAsync(kind);
        (string, string)[] request =
        [
            ("seed", WordNet.Dog),
            ("expr", $"(<{WordNet.Hypernym}>|^<{WordNet.Hypernym}>)*"),
            ("timeout", "300"),
        ];

        var (cold, again) = (
            await served.AskAsync("/region", request),
            await served.AskAsync("/region", request)
        );

        Assert.Equal(74_374, cold.Results.Length);
        Assert.InRange(cold.UpstreamRequests, 1, 400);
        Assert.InRange(served.Relay.PeakConcurrency, 2, 4);
        Assert.Equal(0, again.UpstreamRequests);
        Assert.Equal(cold.Edges, again.Edges);
    }

    private static async Task<ServedGraph> StartAsync(EngineKind kind)
    {
        var engine = await Engines.GetAsync(kind);
        return await ServedGraph.OverAsync(engine, await engine.WordNetAsync());
    }
}
