using Microsoft.Playwright;
using Portolan.Testing;

namespace Portolan.BrowserTests;

[Collection("Chromium")]
public sealed class OverviewTests
{
    private const string Library = """
        @prefix : <http://library.example/> . @prefix foaf: <http://xmlns.com/foaf/0.1/> .
        @prefix schema: <http://schema.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        :p1 a foaf:Person ; rdfs:label "Ada" ; :taught :p2, :p3 .
        :p2 a foaf:Person ; rdfs:label "Brian" ; :taught :p4 .
        :p3 a foaf:Person ; rdfs:label "Carla" ; :wrote :b1 .
        :p4 a schema:Person ; rdfs:label "Dmitri" .
        :b1 a :Book ; rdfs:label "Engines" .
        """;

    [Fact]
    public async Task Clicks_and_names_lead_from_the_opening_page_to_a_map_a_path_and_a_query()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.OpenAsync("");
        await explorer.DrawsAsync("10 classes");
        await explorer.ShowsAsync(".labels span", "designer");
        await explorer.PointAtAsync(Explorer.Sample + "Language");
        await explorer.ShowsAsync(".inspector .counted", "designer → Person");
        await explorer.AuditAsync();

        await explorer.Button("List 143 instances").ClickAsync();
        await explorer.Page.GetByLabel("Search these").FillAsync("bcpl");
        await explorer.Link("BCPL").ClickAsync();
        await explorer.ShowsAsync(".labels .seed", "BCPL");

        await explorer.Link("Map").ClickAsync();
        await explorer.Page.GetByRole(AriaRole.Button, new() { Name = "→ influenced" }).ClickAsync();
        await explorer.Link("Repeat up to 3 times").ClickAsync();
        await explorer.DrawsAsync("16 nodes");

        await explorer.Link("Paths").ClickAsync();
        await explorer.PickAsync("To", "ritchie");
        await explorer.ShowsFirstAsync(".route", "Dennis Ritchie");

        await explorer.Link("Query").ClickAsync();
        await explorer.Button("The commonest values of “influenced”").ClickAsync();
        await explorer.ShowsAsync(".size", "20 rows");
    }

    [Fact]
    public async Task Examples_come_from_the_users_own_data_and_each_has_an_answer()
    {
        using var folder = new ScratchFolder();
        await using var explorer = await Explorer.StartAsync("--data", folder.Write("library.ttl", Library));
        (string Example, string Selector, string Answer)[] walks =
        [
            ("What surrounds Ada?", ".labels span", "Carla"),
            ("Where does “taught” lead from Ada?", ".labels span", "Dmitri"),
            ("How is Ada connected to Dmitri?", ".route", "Brian"),
            ("Browse the class Person", ".extent h2", "3 matches"),
        ];
        await explorer.OpenAsync("");

        foreach (var (example, selector, answer) in walks)
        {
            await explorer.Link(example).ClickAsync();
            await explorer.ShowsAsync(selector, answer);
            await explorer.Page.GoBackAsync();
        }

        await explorer.ShowsAsync(".labels span", "Person (foaf)");
        await explorer.OpenAsync("view=facets");
        await explorer.ShowsAsync(".term a", "a Person (foaf)");
        await explorer.ShowsAsync(".term a", "a Person (schema)");
    }

    [Fact]
    public async Task The_page_shows_how_far_the_catalogue_is_while_it_builds()
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        await using var relay = await Relay.StartAsync(engine.SparqlUrl);
        relay.Script = request =>
            request.Query.Contains("COUNT", StringComparison.Ordinal) ? Fault.Hang : null;
        await using var explorer = await Explorer.StartAsync(
            "--upstream",
            relay.SparqlUrl,
            "--catalog",
            "full",
            "--log-level",
            "none"
        );

        await explorer.OpenAsync("");

        await explorer.ShowsAsync(".catalog", "Reading the store");
    }
}
