namespace Portolan.BrowserTests;

[Collection("Chromium")]
public sealed class FacetsTests
{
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
}
