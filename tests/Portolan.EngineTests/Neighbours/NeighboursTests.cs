using System.Text.Json;
using Portolan.EngineTests.Catalog;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.EngineTests.Neighbours;

public sealed class NeighboursTests
{
    private static readonly string[] Words = ["Gold", "lead", "say 'tin'"];

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task Counts_and_pages_are_those_of_the_triples_whoever_does_the_counting(EngineKind? kind)
    {
        var random = new Random(5);
        var triples = Enumerable
            .Range(0, 400)
            .Select(_ =>
                (
                    From: Node(random.Next(40)),
                    Predicate: $"urn:p:{random.Next(3)}",
                    To: Node(random.Next(random.Next(1, 40)))
                )
            )
            .ToList();
        var labels = Enumerable.Range(0, 40).ToDictionary(Node, i => Words[i % Words.Length]);
        var data =
            string.Concat(triples.Select(triple => $"<{triple.From}> <{triple.Predicate}> <{triple.To}> .\n"))
            + string.Concat(labels.Select(label => $"<{label.Key}> {Rdfs.Label} \"{label.Value}\" .\n"));
        await using var served = await ServedGraph.StartAsync(kind, data, "--neighbours-links", "8");

        for (var round = 0; round < 16; round++)
        {
            string[] seeds = [Node(random.Next(4)), Node(random.Next(40))];
            var text = new[] { null, "gOLD", "'tin", "n:1" }[round % 4];
            var offset = random.Next(3);
            var expected = triples
                .Where(triple => seeds.Contains(triple.To) && Holds(triple.From, text))
                .GroupBy(triple => triple.Predicate, triple => triple.From)
                .Select(group =>
                    Row(
                        group.Key,
                        group.Distinct().Count(),
                        group.Distinct().Order(StringComparer.Ordinal).Skip(offset).Take(4)
                    )
                );
            List<(string, string)> question =
            [
                ("seed", seeds[0]),
                ("seed", seeds[1]),
                ("direction", "in"),
                ("limit", "4"),
                ("offset", $"{offset}"),
            ];
            if (text is not null)
            {
                question.Add(("q", text));
            }

            var answer = await served.AskAsync("/neighbours", [.. question]);

            Assert.Equal(expected.Order(), answer.Json.Items("properties").Select(RowOf).Order());
        }

        bool Holds(string node, string? text) =>
            text is null || $"{node}\n{labels[node]}".Contains(text, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task An_expression_moves_the_question_to_its_ends_and_an_empty_answer_says_why()
    {
        await using var served = await ServedGraph.StartAsync(
            null,
            "<urn:n:a> <urn:p:0> <urn:n:b> . <urn:n:b> <urn:p:1> <urn:n:c>, <urn:n:d> ."
        );

        var onward = await served.AskAsync(
            "/neighbours",
            ("seed", "urn:n:a"),
            ("expr", "<urn:p:0>"),
            ("direction", "out")
        );
        var absent = await served.AskAsync("/neighbours", ("seed", "urn:n:z"));

        Assert.Equal(["urn:p:1 2: urn:n:c urn:n:d"], onward.Json.Items("properties").Select(RowOf));
        Assert.StartsWith(
            "Not in the data",
            absent.Json.GetProperty("note").GetString(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task The_catalogue_searches_the_neighbours_of_a_hub_so_that_the_endpoint_reads_no_labels()
    {
        var members = Enumerable
            .Range(0, 40)
            .Select(i =>
                $"<{Node(i)}> <urn:p:0> <urn:hub:{i % 2}> ; {Rdfs.Label} \"{(i < 5 ? "Goldsmith" : "Tin")}\" .\n"
            );
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Virtuoso,
            string.Concat(members),
            "--neighbours-links",
            "8",
            "--catalog",
            "auto"
        );
        await CatalogRoutes.Of(served).BuildAsync();

        var rare = await served.AskAsync("/neighbours", ("seed", "urn:hub:0"), ("q", "smith"));
        var wasScanned = served.Relay.Requests.Any(request =>
            request.Query.Contains("smith", StringComparison.Ordinal)
        );
        var common = await served.AskAsync(
            "/neighbours",
            ("seed", "urn:hub:0"),
            ("q", "tin"),
            ("limit", "1")
        );

        Assert.Equal(["urn:p:0 3: urn:n:0 urn:n:2 urn:n:4"], rare.Json.Items("properties").Select(RowOf));
        Assert.True(rare.Json.TryGetProperty("asOf", out _));
        Assert.False(wasScanned);
        Assert.Equal(["urn:p:0 17: urn:n:10"], common.Json.Items("properties").Select(RowOf));
    }

    private static string Node(int number) => $"urn:n:{number}";

    private static string Row(string? predicate, int count, IEnumerable<string?> values) =>
        $"{predicate} {count}: {string.Join(' ', values)}";

    private static string RowOf(JsonElement property) =>
        Row(
            property.GetProperty("predicate").GetString(),
            property.GetProperty("count").GetInt32(),
            property.Items("values").Select(value => value.GetString())
        );
}
