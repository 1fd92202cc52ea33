using System.Text.Json;
using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Nesting;

public sealed class NestedTests
{
    private const string Ns = RandomGraph.Ns;

    private const string Graph = $"""
        @prefix : <{Ns}> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        :peru :capital :lima ; rdfs:label "Perú" ; :city :cusco, :lima, :puno .
        :lima :country :peru ; :twin :lima ; :site [ :area 3 ] . :nile :in :egypt .
        """;

    [Theory]
    [MemberData(nameof(ServedGraph.Sources), MemberType = typeof(ServedGraph))]
    public async Task A_cycle_becomes_a_reference_and_a_saved_view_opens_whole(EngineKind? kind)
    {
        await using var served = await ServedGraph.StartAsync(kind, Graph);
        (string, string)[] request =
        [
            .. served.Dataset,
            ("seed", Ns + "peru"),
            ("depth", "3"),
            ("limit", "2"),
            ("labels", "true"),
        ];
        var view = await served.Proxy.GetJsonAsync("/nested", request);

        var lima = view.Items("edges")
            .First(edge => edge.Text("predicate") == Ns + "capital")
            .GetProperty("node");
        Assert.Equal(
            Ns + "peru",
            lima.Items("edges").First(edge => edge.Text("direction") == "-").GetProperty("node").Text("ref")
        );
        foreach (var format in new[] { "trig", "json", "nquads", "jsonld" })
        {
            var opened = await ApplyAsync(
                served,
                "union",
                await served.Proxy.GetTextAsync("/nested", [.. request, ("format", format)])
            );
            Assert.Equal(view.GetRawText().Split("\"stats\"")[0], opened.GetRawText().Split("\"stats\"")[0]);
        }
    }

    // These files are as version 1 wrote them, and must never be written again.
    [Theory]
    [InlineData("view-v1.trig")]
    [InlineData("view-v1.json")]
    public async Task A_version_1_file_opens_whole(string name)
    {
        await using var served = await ServedGraph.StartAsync(null, "");

        var view = await ApplyAsync(
            served,
            "union",
            File.ReadAllText(Repository.PathOf($"tests/Portolan.EngineTests/Nesting/{name}"))
        );

        Assert.Equal(
            (Ns + "b", 2, 2),
            (view.Text("id"), view.Items("edges").Length, view.Items("properties").Length)
        );
        Assert.Equal(
            Ns + "b",
            view.Items("edges")[0].GetProperty("node").Items("edges")[1].GetProperty("node").Text("ref")
        );
    }

    [Fact]
    public async Task Views_have_a_core_and_an_algebra()
    {
        await using var served = await ServedGraph.StartAsync(null, Graph);
        var (small, large) = (
            await served.Proxy.GetTextAsync("/nested", ("seed", Ns + "peru")),
            await served.Proxy.GetTextAsync("/nested", ("seed", Ns + "lima"), ("depth", "2"))
        );

        var (core, order) = (
            await ApplyAsync(served, "core", Graph),
            await ApplyAsync(served, "compare", small, large)
        );
        var (shared, rest) = (
            await ApplyAsync(served, "intersection", large, small),
            await ApplyAsync(served, "difference", small, large)
        );

        Assert.Equal(
            (2, false, true),
            (
                core.Items("core").Length,
                core.Flag("singleSource"),
                (await ApplyAsync(served, "core", large)).Flag("singleSource")
            )
        );
        Assert.Equal(
            (false, true, false),
            (order.Flag("equivalent"), order.Flag("contained"), order.Flag("contains"))
        );
        Assert.True((await ApplyAsync(served, "compare", shared.GetRawText(), small)).Flag("equivalent"));
        Assert.False(rest.TryGetProperty("id", out _));
    }

    [Fact]
    public async Task A_hubs_values_come_in_pages_with_none_skipped_or_repeated()
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        await using var served = await ServedGraph.OverAsync(engine, await engine.WordNetAsync());
        var values = new List<string>();
        for (int? offset = 0; offset is not null; )
        {
            var page = await served.Proxy.GetJsonAsync(
                "/nested",
                [
                    .. served.Dataset,
                    ("seed", WordNet.Vocabulary + "Verb"),
                    ("direction", "-"),
                    ("limit", "3000"),
                    ("offset", $"{offset}"),
                ]
            );
            values.AddRange(page.Items("edges").Select(edge => edge.GetProperty("node").Text("id")));
            Assert.Equal(13_767, page.Items("properties").Single().Number("count"));
            offset = page.Items("properties")[0].TryGetProperty("next", out var next)
                ? next.GetInt32()
                : null;
        }

        Assert.Equal((13_767, 13_767), (values.Count, values.Distinct().Count()));
    }

    private static async Task<JsonElement> ApplyAsync(
        ServedGraph served,
        string operation,
        params string[] documents
    ) =>
        JsonElement.Parse(
            await Http.TextAsync(
                await served.Proxy.PostAsync(
                    $"/nested/{operation}",
                    [.. documents.Select(document => ("graphs", document))]
                )
            )
        );
}
