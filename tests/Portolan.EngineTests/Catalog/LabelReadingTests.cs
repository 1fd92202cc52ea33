using System.Text.RegularExpressions;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.EngineTests.Catalog;

public sealed class LabelReadingTests
{
    private const string Ns = RandomGraph.Ns;

    private const string Names = $"""
        @prefix : <{Ns}> . @prefix rdfs: <{Rdfs.Namespace}> .
        @prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
        :zizek a :Person ; rdfs:label "Slavoj Žižek"@sl ; rdfs:comment "A philosopher" .
        :kant a :Person ; rdfs:label "Immanuel Kant" ; :bornIn :Old_Harbour .
        :town a :Town ; rdfs:label "Kant" .
        :todai rdfs:label "東京大学"@ja .
        :bicycle skos:prefLabel "Bicycle" ; skos:altLabel "Pushbike" .
        :tide xl:prefLabel :form . :form xl:literalForm "Spring tide" .
        <{Ns}a,b%20c> rdfs:label "50% off, \"today\" 𝄞 only" .
        [] a :Person ; rdfs:label "Nameless wanderer" .
        """;

    public enum Offsets
    {
        Taken,
        TakenUnderRowCap,
        Refused,
    }

    public static TheoryData<EngineKind?, bool> SourcesAndCaps =>
        new()
        {
            { null, false },
            { EngineKind.Virtuoso, false },
            { EngineKind.Virtuoso, true },
            { EngineKind.Jena, false },
            { EngineKind.Jena, true },
        };

    [Theory]
    [MemberData(nameof(SourcesAndCaps))]
    public async Task Search_finds_names_as_people_type_them(EngineKind? kind, bool capsRows)
    {
        var padding = Enumerable.Range(0, 40).Select(number => $" :n{number} rdfs:label \"{number}\" .");
        await using var served = await ServedGraph.StartAsync(
            kind,
            Names + string.Concat(padding),
            "--catalog",
            "auto"
        );
        if (capsRows)
        {
            served.Relay.Script = _ => Testing.Fault.RowCap(20);
        }

        var routes = CatalogRoutes.Of(served);
        var status = await routes.BuildAsync();
        Assert.Equal(49, status.Number("labels"));
        Assert.False(status.Flag("sampled"));
        (string Typed, string Node)[] expected =
        [
            ("zizek", "zizek"),
            ("ZIZ sla", "zizek"),
            ("kant imm", "kant"),
            ("imanuell knat", "kant"),
            ("大学", "todai"),
            ("pushbike", "bicycle"),
            ("spring", "tide"),
            ("old harb", "Old_Harbour"),
            ("50% off, \"today\" 𝄞 only", "a,b%20c"),
        ];
        foreach (var (typed, node) in expected)
        {
            var answer = await routes.SearchAsync(typed);
            Assert.Equal([Ns + node], answer.Texts("nodes", "id"));
            Assert.Equal(status.Text("asOf"), answer.Text("asOf"));
        }

        Assert.Equal([Ns + "town", Ns + "kant"], await routes.FindAsync("kant"));
        Assert.Equal([Ns + "kant"], await routes.FindAsync("kant", ("class", Ns + "Person")));
        Assert.StartsWith(
            "_:",
            Assert.Single(await routes.FindAsync("wanderer", ("class", Ns + "Person"))),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(EngineKind.Virtuoso, "")]
    [InlineData(EngineKind.Virtuoso, "iri_id_")]
    [InlineData(EngineKind.Jena, "")]
    [InlineData(EngineKind.Oxigraph, "")]
    public async Task Every_label_is_read_from_an_engine_that_caps_rows_and_refuses_offsets(
        EngineKind kind,
        string refused
    )
    {
        var engine = await Engines.GetAsync(kind);
        var graph = await engine.LoadAsync(
            new LargeStore(1500).Lines().Where(line => Regex.IsMatch(line, "#(type|label|altLabel)>"))
        );
        await using var served = await ServedGraph.OverAsync(engine, graph, "--catalog", "auto");
        var forbidden = new Regex(refused.Length == 0 ? "OFFSET" : $"OFFSET|{refused}");
        served.Relay.Script = request =>
            forbidden.IsMatch(request.Query) ? Testing.Fault.Status(400, "No.") : Testing.Fault.RowCap(500);
        var routes = CatalogRoutes.Of(served);

        var status = await routes.BuildAsync();

        Assert.Equal(1650, status.Number("labels"));
        Assert.False(status.Flag("sampled"));
        Assert.InRange(status.Number("requests"), 1, 40);
        Assert.Equal([LargeStore.Resource(103)], await routes.FindAsync("kurt godel"));
    }

    [Theory]
    [InlineData(EngineKind.Jena, Offsets.Taken)]
    [InlineData(EngineKind.Jena, Offsets.TakenUnderRowCap)]
    [InlineData(EngineKind.Jena, Offsets.Refused)]
    [InlineData(EngineKind.Oxigraph, Offsets.Taken)]
    public async Task Many_labels_are_read_in_pages_where_the_engine_allows_it(
        EngineKind kind,
        Offsets offsets
    )
    {
        var many = Enumerable
            .Range(0, 130)
            .Select(number => $" :n{number} a :Thing ; rdfs:label \"n{number}\", \"m{number}\" .");
        await using var served = await ServedGraph.StartAsync(
            kind,
            $"{Names} :Lighthouse a :Town, :Thing . {string.Concat(many)}",
            ["--catalog", "auto", "--catalog-rows", "200", "--catalog-bare-triples", "0"]
        );
        served.Relay.Script = request =>
            offsets switch
            {
                Offsets.TakenUnderRowCap => Testing.Fault.RowCap(50),
                Offsets.Refused when IsPaged(request) => Testing.Fault.Status(400, "No."),
                _ => null,
            };
        var routes = CatalogRoutes.Of(served);

        var status = await routes.BuildAsync();

        var wasScanned = served.Relay.Requests.Any(request =>
            request.Query.Contains("FILTER(MD5(", StringComparison.Ordinal)
        );
        Assert.Equal(offsets == Offsets.Refused, wasScanned);
        Assert.Equal(269, status.Number("labels"));
        Assert.Equal([Ns + "n129"], await routes.FindAsync("m129", ("class", Ns + "Thing")));
        Assert.Equal([Ns + "Lighthouse"], await routes.FindAsync("lihgthouse", ("class", Ns + "Town")));

        static bool IsPaged(RelayedRequest request) =>
            request.Query.Contains("OFFSET", StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_engine_for_which_every_slice_is_too_heavy_is_left_in_peace()
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Jena, Names, "--catalog", "full");
        served.Relay.Script = request =>
            request.Query.Contains("SELECT ?s ?k ?text", StringComparison.Ordinal)
                ? Testing.Fault.Status(504)
                : null;

        var status = await CatalogRoutes.Of(served).BuildAsync();

        Assert.True(status.Flag("sampled"));
        Assert.InRange(status.Number("requests"), 1, 50);
    }

    [Fact]
    public async Task Auto_reads_only_a_sample_of_too_many_labels_and_the_endpoint_finds_the_others()
    {
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Jena,
            Names,
            "--catalog",
            "auto",
            "--catalog-labels",
            "2"
        );
        var routes = CatalogRoutes.Of(served);

        var status = await routes.BuildAsync();

        Assert.True(status.Flag("sampled"));
        Assert.InRange(status.Number("labels"), 2, 8);
        Assert.Equal([Ns + "bicycle"], await routes.FindAsync("pushbike"));
    }
}
