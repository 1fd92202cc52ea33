using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Trails;

public sealed class AssociationPropertyTests
{
    private const string Ns = RandomGraph.Ns;

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task Selection_equals_brute_force_and_each_expression_leads_from_one_end_to_the_other(
        EngineKind? kind
    )
    {
        for (var seed = 0; seed < (kind is null ? 25 : 4); seed++)
        {
            var random = new Random(seed);
            var edges = Enumerable
                .Range(0, 13)
                .Select(_ => new Edge(
                    Ns + random.Next(8),
                    Ns + random.Pick(["p", "p", "q", "r"]),
                    Ns + random.Next(8)
                ))
                .Distinct()
                .ToList();
            var (length, budget, rarity) = (random.Next(1, 5), random.Next(1, 9), seed % 3 == 0);
            string[] nodes = [Ns + 0, Ns + 1, Ns + 2, Ns + 3];
            await using var served = await ServedGraph.StartAsync(
                kind,
                string.Concat(edges.Select(edge => $"<{edge.Source}> <{edge.Predicate}> <{edge.Target}> .\n"))
            );

            var found = (
                await served.AskAsync(
                    "/associations",
                    [
                        .. nodes.Select(node => ("node", node)),
                        ("max-length", $"{length}"),
                        ("budget", $"{budget}"),
                        ("rank", rarity ? "rarity" : "entropy"),
                    ]
                )
            ).Json.Items("associations");

            var paths = nodes
                .SelectMany(node => Paths([node], 0))
                .Where(path =>
                    nodes.Contains(path.Nodes[^1]) && string.CompareOrdinal(path.Nodes[0], path.Nodes[^1]) < 0
                )
                .GroupBy(path => string.Join(' ', path.Nodes))
                .Select(same => (Length: same.First().Nodes.Length - 1, Score: same.Max(path => path.Score)))
                .ToArray();
            double[] scores = [.. found.Select(each => each.GetProperty("score").GetDouble())];
            Assert.Equal(Best(0, budget), scores.Sum(), 1e-9);
            Assert.Equal(scores.OrderDescending(), scores);
            Assert.InRange(
                found.SelectMany(each => each.Items("paths")).Sum(path => path.Number("length")),
                0,
                budget
            );
            foreach (var each in found)
            {
                Assert.Contains(
                    each.Text("to"),
                    (
                        await served.AskAsync(
                            "/region",
                            ("seed", each.Text("from")),
                            ("expr", each.Text("expression"))
                        )
                    ).Results
                );
            }

            double Best(int next, int room) =>
                next == paths.Length
                    ? 0
                    : Math.Max(
                        Best(next + 1, room),
                        paths[next].Length > room
                            ? 0
                            : paths[next].Score + Best(next + 1, room - paths[next].Length)
                    );

            IEnumerable<(string[] Nodes, double Score)> Paths(string[] start, double score) =>
                edges
                    .Select(edge =>
                        (
                            Edge: edge,
                            Next: edge.Source == start[^1] ? edge.Target
                            : edge.Target == start[^1] ? edge.Source
                            : start[0]
                        )
                    )
                    .Where(step => start.Length <= length && !start.Contains(step.Next))
                    .SelectMany(step =>
                        Paths(
                            [.. start, step.Next],
                            score
                                + (
                                    (
                                        Bits(edge => edge.Predicate == step.Edge.Predicate)
                                        + Bits(edge => edge.Source == step.Edge.Source)
                                    ) / 2
                                )
                        )
                    )
                    .Prepend((start, score));

            double Bits(Func<Edge, bool> alike)
            {
                var share = (double)edges.Count(alike) / edges.Count;
                return -Math.Log2(share) * (rarity ? 1 : share);
            }
        }
    }
}
