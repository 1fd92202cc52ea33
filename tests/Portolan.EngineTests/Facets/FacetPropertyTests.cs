using System.Text.Json;
using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Facets;

public sealed class FacetPropertyTests
{
    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task Extents_equal_a_naive_evaluator_and_printing_round_trips(EngineKind? kind)
    {
        var random = new Random(11);
        var data = new PlainData(random);
        await using var served = await ServedGraph.StartAsync(kind, data.Turtle);
        var faults = new List<string>();
        for (var round = 0; round < 200; round++)
        {
            var expected = GraphAnswer.Sorted(PlainClass.Extent(random, data, out var text));
            try
            {
                var view = await ViewAsync(served, text);
                Assert.Equal(
                    expected,
                    GraphAnswer.Sorted(view.Texts("extent", "id").Select(PlainData.NameOf))
                );
                Assert.Equal(expected.Length, view.Number("count"));
                Assert.Equal(view.Text("query"), (await ViewAsync(served, view.Text("query"))).Text("query"));
            }
            catch (Exception failure) when (failure is Xunit.Sdk.XunitException or HttpRequestException)
            {
                faults.Add($"{text}\n{failure.Message.Split("detail", 2)[^1].ReplaceLineEndings(" ")}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task No_link_leads_to_an_empty_extent_and_each_count_is_that_of_its_zoom_Theorem_1(
        EngineKind? kind
    )
    {
        var random = new Random(12);
        await using var served = await ServedGraph.StartAsync(kind, new PlainData(random).Turtle);
        var query = "?";
        for (var step = 0; step < 120; step++)
        {
            var view = await ViewAsync(
                served,
                step % 6 == 0 ? "?" : query,
                ("expand", random.Pick(["p : ?", "s of q : ?", "opt trans p : ?"]))
            );
            var links = random.Pick([
                .. view.Items("links")
                    .Where(link => link.Text("kind") != "home")
                    .GroupBy(link => link.Text("kind")),
            ]);
            var link = random.Pick([.. links]);
            var count = (await ViewAsync(served, query = link.Text("query"))).Number("count");

            Assert.True(count > 0, $"{view.Text("query")} => {query}");
            foreach (
                var term in FacetPaperTests
                    .Terms(view)
                    .Where(term => links.Key == "zoom-in" && term.Text("term") == link.Text("term"))
            )
            {
                Assert.True(
                    term.Number("count") == count,
                    $"{query}: {term.Number("count")} in the index, and {count} on arrival"
                );
            }
        }
    }

    [Fact]
    public async Task Conjunctive_queries_are_reached_by_links_alone_Theorem_2()
    {
        var random = new Random(3);
        var data = new PlainData(random);
        await using var served = await ServedGraph.StartAsync(null, data.Turtle);
        for (var round = 0; round < 30; round++)
        {
            // The target is read off the data, so it has instances. Each node is named, which marks the way back to it.
            var (view, names) = (await ViewAsync(served, "?"), new Dictionary<string, string>());
            var target = await ReachAsync(
                $"n{random.Next(7)}" is var start && data.Nodes.Contains(start) ? start : "C",
                2
            );
            Assert.Equal((await ViewAsync(served, target)).Texts("extent", "id"), view.Texts("extent", "id"));

            async Task<string> ReachAsync(string node, int depth)
            {
                var name = await FollowAsync("naming", null);
                List<string> members = [name];
                if (!names.TryAdd(node, name))
                {
                    members.Add(await FollowAsync("zoom-in", names[node]));
                }

                members.AddRange(
                    random.Next(4) == 0 ? [await FollowAsync("zoom-in", node)] : Array.Empty<string>()
                );
                foreach (
                    var edge in data
                        .Edges.Where(edge =>
                            depth > 0
                            && edge.Predicate is "p" or "q"
                            && (edge.Source == node || edge.Target == node)
                            && random.Next(2) == 0
                        )
                        .Take(2)
                )
                {
                    var property = $"{edge.Predicate} {(edge.Source == node ? ":" : "of")}";
                    await FollowAsync("cross", $"{property} ?");
                    members.Add(
                        $"{property} ({await ReachAsync(edge.Source == node ? edge.Target : edge.Source, depth - 1)})"
                    );
                    await FollowAsync("reversal", name);
                }

                return string.Join(" and ", members);
            }

            async Task<string> FollowAsync(string kind, string? label)
            {
                var link = view.Items("links")
                    .First(link =>
                        link.Text("kind") == kind && (label ?? link.Text("label")) == link.Text("label")
                    );
                view = await ViewAsync(served, link.Text("query"));
                return link.Text("label");
            }
        }
    }

    private static Task<JsonElement> ViewAsync(
        ServedGraph served,
        string query,
        params (string, string)[] more
    ) =>
        served.Proxy.GetJsonAsync(
            "/facets",
            [.. served.Dataset, ("q", query), ("vocab", RandomGraph.Ns), ("limit", "100"), .. more]
        );
}
