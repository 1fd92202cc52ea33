using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Paths;

public sealed class AroundTests
{
    private const string Ns = RandomGraph.Ns;

    [Theory]
    [InlineData(null)]
    [InlineData(EngineKind.Virtuoso)]
    public async Task It_is_the_region_and_with_terms_a_connected_graph_of_exactly_limit_matches(
        EngineKind? kind
    )
    {
        var random = new Random(1);
        var matching = Enumerable.Range(0, 60).Where(_ => random.Next(3) == 0).Select(i => Ns + i).ToList();
        var triples = Enumerable
            .Range(0, 90)
            .Select(_ => $"<{Ns}{random.Next(60)}> <{Ns}p> <{Ns}{random.Next(60)}> .")
            .Concat(matching.Select(node => $"<{node}> <{Ns}text> \"{random.Pick(["red", "red fox"])}\" ."));
        await using var served = await ServedGraph.StartAsync(kind, string.Join('\n', triples));
        for (var round = 0; round < 30; round++)
        {
            var (seed, radius, limit) = (Ns + random.Next(60), random.Next(5), random.Next(8));
            var region = await served.AskAsync("/region", ("seed", seed), ("expr", $"(_|^_){{0,{radius}}}"));
            var plain = await served.AskAsync("/around", ("seed", seed), ("radius", $"{radius}"));
            var best = await served.AskAsync(
                "/around",
                ("seed", seed),
                ("radius", $"{radius}"),
                ("terms", "red fox"),
                ("limit", $"{limit}")
            );

            Assert.Equal(region.Edges, plain.Edges);
            Assert.Equal(
                Math.Min(limit, region.Nodes.Except([seed]).Count(matching.Contains)),
                best.Nodes.Except([seed]).Count(matching.Contains)
            );
            HashSet<string> joined = [seed];
            while (
                best
                    .Edges.Where(edge => joined.Contains(edge.Source) != joined.Contains(edge.Target))
                    .ToList()
                    is [var next, ..]
            )
            {
                joined.UnionWith([next.Source, next.Target]);
            }

            Assert.Equal(best.Nodes, GraphAnswer.Sorted(joined));
        }
    }

    [Theory]
    [InlineData("0", 1)]
    [InlineData("5", 3)]
    public async Task Beta_steers_a_tight_budget_along_the_matches(string beta, int found)
    {
        var dull = Enumerable.Range(0, 40).Select(i => $":s :p :b{i % 4} . :b{i % 4} :p :c{i} .");
        await using var served = await ServedGraph.StartAsync(
            null,
            $"@prefix : <{Ns}> . :s :p :m1 . :m1 :p :m2 ; :t 'gold' . :m2 :p :m3 ; :t 'gold' . :m3 :t 'gold' . "
                + $"{string.Concat(dull)}"
        );

        var answer = await served.AskAsync(
            "/around",
            ("seed", Ns + "s"),
            ("radius", "3"),
            ("terms", "gold"),
            ("beta", beta),
            ("max-nodes", "12"),
            ("partial", "true")
        );

        Assert.Equal((false, found), (answer.Complete, answer.Results.Length));
    }
}
