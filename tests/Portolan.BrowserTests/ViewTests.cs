using System.Text;
using Microsoft.Playwright;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.BrowserTests;

[Collection("Chromium")]
public sealed class ViewTests
{
    private const string Ex = Explorer.Sample;

    [Fact]
    public async Task Start_draws_a_map_and_a_search_leads_to_a_neighbourhood_that_expands()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.OpenAsync("");
        await explorer.DrawsAsync("16 nodes");
        await explorer.AuditAsync();

        await explorer.PickAsync("Search the data", "plankalk");
        await explorer.DrawsAsync("4 nodes");
        await explorer.PointAtAsync(Ex + "ALGOL_58", clicks: 2);
        await explorer.DrawsAsync("12 nodes");
        await explorer.PointAtAsync(Ex + "Imperative", button: MouseButton.Right);
        await explorer.ShowsAsync("[role=dialog]", "← paradigm");
        await explorer.Button("Hide").ClickAsync();
        await explorer.DrawsAsync("11 nodes");
        await explorer.Page.GoBackAsync();
        await explorer.Page.ReloadAsync();
        await explorer.DrawsAsync("12 nodes");

        await explorer.Page.GetByLabel("Words you care about").FillAsync("algoritmic");
        await explorer.Page.Keyboard.PressAsync("Enter");
        await explorer.Button("algorithmic?").ClickAsync();
        await explorer.ShowsAsync(".legend", "best match");
        await explorer.AuditAsync();
    }

    [Fact]
    public async Task The_keyboard_selects_a_node_and_its_properties_open_in_place()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.OpenAsync($"view=around&seed={Ex}Plankalkul");
        await explorer.DrawsAsync("4 nodes");

        await explorer.Page.GetByRole(AriaRole.Application).PressAsync("ArrowRight");
        await explorer.ShowsAsync(".inspector h2", "ALGOL 58");
        await explorer.Button("Open John Backus").ClickAsync();
        await explorer.ShowsAsync(".inspector .resource .resource", "← designer");
        await explorer.AuditAsync();
    }

    [Fact]
    public async Task A_map_is_edited_zoomed_explained_saved_and_combined()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.OpenAsync($"view=map&seed={Ex}CPL");
        await explorer.TypeAsync("Path expression", "ex:influenced/(");
        await explorer.Button("Draw").ClickAsync();
        await explorer.ShowsAsync(".problem", "position 15");
        await Assertions.Expect(explorer.Page.Locator(".cm-lintRange-error")).ToBeVisibleAsync();

        // Chromium logs every refusal.
        Assert.Equal(
            1,
            explorer.Errors.RemoveAll(error => error.Contains("status of 400", StringComparison.Ordinal))
        );

        await explorer.TypeAsync("Path expression", "");
        await explorer.Page.Keyboard.TypeAsync("ex:infl");
        await explorer.Page.GetByRole(AriaRole.Option, new() { Name = "ex:influenced" }).ClickAsync();
        await explorer.Page.Keyboard.InsertTextAsync("{3}");
        await explorer.Page.Keyboard.PressAsync("Enter");
        await explorer.DrawsAsync("2 nodes");
        await explorer.PointAtAsync($"{Ex}CPL {Ex}C");
        await explorer.ShowsAsync(".note .route", "BCPL");
        await explorer.AuditAsync();

        var saved = new FilePayload
        {
            Name = "map.ttl",
            MimeType = "text/turtle",
            Buffer = await explorer.DownloadAsync("Save"),
        };
        await explorer.Page.GetByLabel("Landmarks, of").FillAsync("2");
        await explorer.DrawsAsync("4 nodes");
        await explorer.Page.GetByLabel("Intersect with").SetInputFilesAsync(saved);
        await explorer.DrawsAsync("2 nodes");
        await explorer.OpenAsync($"view=map&seed={Ex}Plankalkul&expr=ex:influenced");
        await explorer.Page.GetByLabel("Unite with").SetInputFilesAsync(saved);
        await explorer.DrawsAsync("4 nodes");
    }

    [Fact]
    public async Task Paths_are_ranked_in_a_table_and_exported()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.OpenAsync("view=paths");
        await explorer.PickAsync("From", "Lisp");
        await explorer.PickAsync("To", "Rust");
        await explorer.Page.Locator("button.route").Nth(2).ClickAsync();
        await explorer.ShowsAsync("tr[aria-current=true] td", "3");
        await explorer.DrawsAsync("nodes");
        await explorer.AuditAsync();

        await explorer.Page.Locator("summary").ClickAsync();
        Assert.Equal("PNG"u8.ToArray(), (await explorer.DownloadAsync("Download PNG"))[1..4]);
        Assert.Contains(
            ">Rust</text>",
            Encoding.UTF8.GetString(await explorer.DownloadAsync("Download SVG")),
            StringComparison.Ordinal
        );
        var triples = RdfReader
            .Parse(Encoding.UTF8.GetString(await explorer.DownloadAsync("Download RDF")))
            .Count;
        await explorer.Button("Copy as curl").ClickAsync();
        Assert.Equal(
            triples,
            RdfReader.Parse(await Command.OutputAsync("sh", "-c", await ClipboardAsync())).Count
        );
        await explorer.Button("Copy as SPARQL").ClickAsync();
        await explorer.OpenAsync($"view=query&as=table&query={Uri.EscapeDataString(await ClipboardAsync())}");
        await explorer.ShowsAsync(".size", $"{triples} rows");

        Task<string> ClipboardAsync() =>
            explorer.Page.EvaluateAsync<string>("navigator.clipboard.readText()");
    }

    [Fact]
    public async Task Facets_are_navigated_by_clicks_alone()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.OpenAsync("view=facets");
        await explorer.Link("a Turing laureate").ClickAsync();
        await explorer.ShowsAsync(".extent h2", "18 matches");
        await explorer.Button("Open Turing Award").ClickAsync();
        await explorer.Page.GetByTitle("Highlight those with 1983").ClickAsync();
        await explorer.ShowsAsync(".extent .lit", "Dennis Ritchie");
        await explorer.Button("Ken Thompson").ClickAsync();
        await explorer.ShowsAsync(".term.value.lit", "1983");
        await explorer.AuditAsync();

        await explorer.Page.GetByLabel("Take Ken Thompson").CheckAsync();
        await explorer.Page.GetByLabel("Take Dennis Ritchie").CheckAsync();
        await explorer.Button("More like these").ClickAsync();
        await explorer.ShowsAsync(".extent h2", "2 matches");
        await explorer.Page.Locator(".words").GetByText("B", new() { Exact = true }).ClickAsync();
        await explorer.ShowsAsync(".extent h2", "1 match");
    }

    [Fact]
    public async Task Queries_give_tables_and_graphs_and_their_trail_connects_them()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.OpenAsync("view=query");
        foreach (
            var (query, cell) in new[]
            {
                ("SELECT ?x { ex:Rust ex:designer ?x }", "Graydon Hoare"),
                ("SELECT ?x { ex:Rust ex:developedAt ?x }", "Mozilla"),
            }
        )
        {
            await explorer.TypeAsync("SPARQL query", query);
            await explorer.Page.Keyboard.PressAsync("Control+Enter");
            await explorer.ShowsAsync(".results td", cell);
        }

        await explorer.ShowsAsync(".associations .card", "Rust");
        await explorer.AuditAsync();
        await explorer.Button("Graph").ClickAsync();
        await explorer.DrawsAsync("1 node");
    }

    // These links are as version 1 wrote them, and must never be written again.
    [Theory]
    [InlineData(
        $"v=1&view=map&seed={Ex}Lisp&expr=ex:influenced%2B&results=false&top=16&hide={Ex}Rust&colour=namespace&spacing=2",
        "15 nodes"
    )]
    [InlineData(
        $"v=1&view=around&seed={Ex}Plankalkul&open={Ex}Konrad_Zuse+literals&open={Ex}ALGOL_58+{Ex}designer+%2B+0&lang=de",
        "10 nodes"
    )]
    [InlineData($"v=1&view=paths&from={Ex}CPL&to={Ex}C&length=3&direction=out&rank=rarity&path=0", "4 nodes")]
    public async Task A_version_1_link_opens_whole(string link, string size)
    {
        await using var explorer = await Explorer.StartAsync();

        await explorer.OpenAsync(link);

        await explorer.DrawsAsync(size);
    }
}
