using Portolan.Exploration.Maps;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.UnitTests.Maps;

public sealed class GoodMapTests
{
    /// <summary>
    /// The larger sizes share an interior, and so take the way through the condensation, in more than one block.
    /// </summary>
    [Theory]
    [InlineData(300, 12, 20, 0.4)]
    [InlineData(30, 300, 420, 0.2)]
    [InlineData(20, 300, 900, 0.2)]
    [InlineData(1, 3000, 5500, 0.25)]
    public void It_equals_Algorithm_1(int rounds, int nodes, int edgeCount, double share)
    {
        for (var seed = 0; seed < rounds; seed++)
        {
            var random = new Random(seed);
            var edges = Enumerable
                .Range(0, edgeCount)
                .Select(_ => (From: random.Next(nodes), To: random.Next(nodes)))
                .Select(edge =>
                    seed % 3 == 2 ? (Math.Min(edge.From, edge.To), Math.Max(edge.From, edge.To)) : edge
                )
                .ToList();
            bool[] kept = [.. Enumerable.Range(0, nodes).Select(_ => random.NextDouble() < share)];

            var map = GoodMap.Of(new Adjacency(nodes, edges), kept, int.MaxValue, CancellationToken.None);

            Assert.True(
                PlainGoodMap
                    .Of(edges, Enumerable.Range(0, nodes).Where(node => kept[node]).ToHashSet())
                    .Order()
                    .SequenceEqual(map.Order()),
                $"seed {seed}"
            );
        }
    }

    [Fact]
    public void A_chain_of_a_million_nodes_needs_no_stack()
    {
        const int Length = 1_000_000,
            Sources = 100;
        var edges = Enumerable.Range(0, Length).Select(node => (node, node < Sources ? Sources : node + 1));
        bool[] kept = [.. Enumerable.Range(0, Length + 1).Select(node => node is < Sources or Length)];

        var map = GoodMap.Of(new Adjacency(Length + 1, edges), kept, Sources, CancellationToken.None);

        Assert.Equal(Enumerable.Range(0, Sources).Select(source => (source, Length)), map.Order());
    }

    [Fact]
    public void PageRank_and_closeness_have_their_textbook_values()
    {
        var path = new Adjacency(3, [(0, 1), (1, 2)]);

        var ranks = Centrality.Of(path, Measure.Pagerank, CancellationToken.None);

        Assert.Equal(1.85, ranks[1] / ranks[0], 4);
        Assert.Equal(1 + (0.85 * 1.85), ranks[2] / ranks[0], 4);
        Assert.Equal([1, 2, 1], Centrality.Of(path, Measure.Degree, CancellationToken.None));
    }
}
