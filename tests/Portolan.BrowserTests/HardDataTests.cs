using Microsoft.Playwright;
using Portolan.Graphs;
using Portolan.Testing;
using Fault = Portolan.Testing.Fault;

namespace Portolan.BrowserTests;

[Collection("Chromium")]
public sealed class HardDataTests
{
    [Fact]
    public async Task Markup_and_script_addresses_stay_text()
    {
        using var folder = new ScratchFolder();
        const string Markup = "<img src=x onerror=alert(1)>";
        await using var explorer = await Explorer.StartAsync(
            "--data",
            folder.Write(
                "data.nt",
                $"<javascript:alert(1)> {Rdfs.Label} \"{Markup}\" . <javascript:alert(1)> <urn:x:p> <urn:x:b> ."
            )
        );

        await explorer.OpenAsync("view=around");
        await explorer.PickAsync("Around", "onerror");
        await explorer.DrawsAsync("2 nodes");
        await explorer.PointAtAsync("javascript:alert(1)");

        await explorer.ShowsAsync(".inspector h2", Markup);
        await explorer.ShowsAsync(".labels span", "<img src=x");
        await explorer.Button("Table").ClickAsync();
        await explorer.ShowsAsync(".data td", Markup);
        await Assertions.Expect(explorer.Page.Locator("main img, a[href^=javascript]")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Slow_work_can_be_cancelled_a_partial_answer_says_so_and_a_link_runs_no_update()
    {
        await using var relay = await Relay.StartAsync(
            (await Engines.GetAsync(EngineKind.Virtuoso)).SparqlUrl
        );
        relay.Script = _ => Fault.Hang;
        await using var explorer = await Explorer.StartAsync(
            "--upstream",
            relay.SparqlUrl,
            "--crawl-retries",
            "0",
            "--allow-updates",
            "--log-level",
            "none"
        );

        await explorer.OpenAsync("view=around&seed=urn:x:a&radius=2");
        await explorer.Button("Cancel").ClickAsync();
        relay.Script = request =>
            request.Query.Contains("VALUES", StringComparison.Ordinal) ? Fault.Anytime : null;
        await explorer.Button("Try again").ClickAsync();
        await explorer.ShowsAsync(".partial", "This answer is partial");
        await explorer.OpenAsync("view=query&query=CLEAR+GRAPH+<urn:x:none>");
        await explorer.ShowsAsync(".results", "Run the query");

        Assert.DoesNotContain(relay.Requests, request =>
            request.Query.Contains("CLEAR", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task An_ontology_is_followed_and_predicates_and_synonyms_show_by_their_labels()
    {
        using var folder = new ScratchFolder();
        const string Ontology = """
            @prefix : <urn:x:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
            @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
            :Oak a owl:Class ; rdfs:label "oak" ; skos:altLabel "Quercus" ; rdfs:subClassOf :Tree .
            :Tree a owl:Class ; :RO_1 :Forest . :Spoon a owl:Class . :RO_1 rdfs:label "part of" .
            """;
        await using var explorer = await Explorer.StartAsync("--data", folder.Write("data.ttl", Ontology));

        await explorer.OpenAsync("view=around");
        await explorer.PickAsync("Around", "quercus");
        await explorer.DrawsAsync("2 nodes");
        await explorer.OpenAsync("view=paths&from=urn:x:Oak&to=urn:x:Forest");
        await explorer.ShowsAsync(".route", "Tree part of → Forest");
        await explorer.Page.GetByLabel("Follow subclasses and restrictions").UncheckAsync();

        await explorer.ShowsAsync(".status", "Wildcards skipped rdf:type, rdfs:subClassOf");
        await explorer.Button("Follow subclasses").ClickAsync();
        await explorer.ShowsAsync(".route", "Tree part of → Forest");
    }

    [Fact]
    public async Task The_reference_lists_the_routes()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.OpenAsync("");

        await explorer.Link("the routes").ClickAsync();

        await explorer.ShowsAsync("#swagger-ui", "/map/union");
    }
}
