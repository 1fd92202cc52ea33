using Portolan.EngineTests.Harness;
using Portolan.EngineTests.Labels;
using Portolan.Testing;
using static Portolan.EngineTests.Labels.LabelledGraph;

namespace Portolan.EngineTests.Paths;

public sealed class HubTests
{
    [Theory]
    [MemberData(nameof(Sources), MemberType = typeof(LabelledGraph))]
    public async Task Past_closed_hubs_around_finds_as_many_true_matches_as_by_opening_them(
        EngineKind? kind,
        bool cataloged
    )
    {
        var random = new Random(7);
        var triples = RandomStore(random);
        await using var closing = await ServeAsync(kind, cataloged, triples, "--around-links", "30");
        await using var opening = await ServeAsync(null, false, triples);
        var closed = 0;
        for (var round = 0; round < 12; round++)
        {
            (string, string)[] question =
            [
                ("seed", $"e:n{random.Next(150)}"),
                ("radius", $"{random.Next(2, 5)}"),
                ("terms", random.Pick(["city", "zurich", "fox", "fox city"])),
            ];
            var limit = random.Pick([3, 1000]);

            var all = await opening.AskAsync("/around", [.. question, ("limit", "1000")]);
            var found = await closing.AskAsync("/around", [.. question, ("limit", $"{limit}")]);

            Assert.Equal(Math.Min(limit, all.Results.Length), found.Results.Length);
            Assert.Subset(all.Results.ToHashSet(), found.Results.ToHashSet());
            Assert.All(found.Results, node =>
                Assert.Contains(found.Edges, edge => edge.Source == node || edge.Target == node)
            );
            closed += found.Json.GetRawText().Contains("around-links") ? 1 : 0;
        }

        Assert.NotEqual(0, closed);
    }

    [Theory]
    [InlineData(EngineKind.Virtuoso)]
    [InlineData(EngineKind.Jena)]
    public async Task A_hub_is_not_opened_to_find_a_few_matches(EngineKind kind)
    {
        var members = Enumerable
            .Range(0, 1500)
            .Select(i => $":n{i} :in :hub ; rdfs:label '{(i % 100 == 1 ? "gold" : "lead")}' .");
        await using var served = await ServeAsync(
            kind,
            false,
            string.Join('\n', members),
            "--around-links",
            "200"
        );

        var answer = await served.AskAsync(
            "/around",
            ("seed", "e:n0"),
            ("radius", "3"),
            ("terms", "gold"),
            ("max-nodes", "100")
        );

        Assert.Equal((true, 15), (answer.Complete, answer.Results.Length));
    }

    private static string RandomStore(Random random)
    {
        string[] texts =
        [
            "Old cities",
            "A city of foxes",
            "Zürich",
            "Fox",
            "Citrus",
            "Plain",
            "Plain",
            "Plain",
        ];
        var lines = Enumerable
            .Range(0, 150)
            .Select(i =>
                $":n{i} :in :n{random.Pick([0, 0, 0, 1])} ; :p :n{random.Next(150)} ; "
                + $"{random.Pick(["rdfs:label", "rdfs:comment"])} '{random.Pick(texts)}' . :n2 :holds :n{random.Next(70)} ."
            );
        return string.Join('\n', lines);
    }
}
