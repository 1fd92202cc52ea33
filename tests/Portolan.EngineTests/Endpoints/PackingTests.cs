using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Endpoints;

public sealed class PackingTests
{
    [Theory]
    [InlineData(1, "ab/#%'&+_.", true)]
    [InlineData(2, "xy", true)]
    [InlineData(3, "abü東", false)]
    public async Task Packed_buckets_find_what_a_file_gives(int seed, string letters, bool packs)
    {
        var random = new Random(seed);
        string[] nodes =
        [
            .. Enumerable
                .Range(0, 200)
                .Select(i => $"urn:n:{i}x{new string(random.GetItems<char>(letters, random.Next(9)))}x"),
        ];

        // The last twenty seeds are not in the graph.
        var triples = string.Concat(
            Enumerable
                .Range(0, 400)
                .Select(i => $"<{nodes[random.Next(180)]}> <urn:p{i % 2}> <{nodes[random.Next(180)]}> .\n")
        );
        await using var file = await ServedGraph.StartAsync(null, triples);
        await using var virtuoso = await ServedGraph.StartAsync(
            EngineKind.Virtuoso,
            triples,
            "--cache-ttl",
            "0"
        );

        foreach (var expression in new[] { "_", "^_", "<urn:p0>", "^(<urn:p0>|<urn:p1>)" })
        {
            (string, string)[] request = [.. nodes.Select(node => ("seed", node)), ("expr", expression)];
            virtuoso.Relay.Reset();
            Assert.Equal(
                (await file.AskAsync("/region", request)).Edges,
                (await virtuoso.AskAsync("/region", request)).Edges
            );
            Assert.Equal(packs, virtuoso.Relay.Requests.Any(sent => sent.Query.Contains("bif:subseq")));
        }
    }
}
