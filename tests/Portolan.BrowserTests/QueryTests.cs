using Microsoft.Playwright;

namespace Portolan.BrowserTests;

[Collection("Chromium")]
public sealed class QueryTests
{
    private const string Editor = "SPARQL query";

    [Fact]
    public async Task Queries_give_tables_and_graphs_and_their_trail_connects_them()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.OpenAsync("view=query");

        await RunAsync(explorer, "SELECT ?x { ex:Rust ex:designer ?x }");
        await explorer.ShowsAsync(".results td", "Graydon Hoare");
        await RunAsync(explorer, "SELECT ?x { ex:Rust ex:developedAt ?x }");
        await explorer.ShowsAsync(".results td", "Mozilla");

        await explorer.ShowsAsync(".associations .card", "Rust");
        await explorer.AuditAsync();
        await explorer.Button("Graph").ClickAsync();
        await explorer.DrawsAsync("1 node");

        await explorer.Page.ReloadAsync();
        await explorer.Page.GetByRole(AriaRole.Button, new() { Name = "ex:Rust ex:designer" }).ClickAsync();
        await explorer.ShowsAsync(".cm-content", "ex:Rust ex:designer ?x");
    }

    [Fact]
    public async Task The_editor_completes_classes_predicates_and_names_and_points_at_a_mistake()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.OpenAsync("view=query");
        await explorer.Button("The commonest values of “influenced”").WaitForAsync();

        await explorer.TypeAsync(Editor, "SELECT ?language {\n?language a ");
        await explorer.CompleteAsync("lang", "ex:Language");
        await explorer.CompleteAsync(" ; des", "ex:designer");
        await explorer.CompleteAsync(" ritch", "ex:Dennis_Ritchie");
        await explorer.Page.Keyboard.InsertTextAsync(" 7 }");
        await explorer.ShowsAsync(".mistake", "Line 2, column 57: “7” cannot stand here.");
        await explorer.ShowsAsync(".cm-lintRange-error", "7");

        await explorer.Page.Keyboard.PressAsync("ArrowLeft");
        await explorer.Page.Keyboard.PressAsync("ArrowLeft");
        await explorer.Page.Keyboard.PressAsync("Backspace");
        await explorer.Button("Run").ClickAsync();
        await explorer.Button("language").ClickAsync();
        await explorer.ShowsExactlyAsync(".results td", "B", "C");
    }

    [Fact]
    public async Task Results_are_sorted_paged_and_saved_and_the_plan_says_who_answers()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.OpenAsync("view=query");

        await RunAsync(
            explorer,
            "SELECT ?n { ?language a ex:Language BIND(pt:degree(?language) AS ?n) } ORDER BY ?language"
        );
        await explorer.ShowsAsync(".size", "answered by Portolan");
        await explorer.Button("n").ClickAsync();
        await explorer.Button("Next page").ClickAsync();
        await explorer.ShowsAsync(".pager", "101–143 of 143");
        var lastPage = await explorer.Page.Locator(".results td").AllTextContentsAsync();
        await explorer.OpenExportsAsync();
        var saved = (await explorer.DownloadTextAsync("Download CSV")).Split("\r\n")[1..^1];
        Assert.Equal(saved.Select(int.Parse).Order().Skip(100), lastPage.Select(int.Parse));

        await explorer.Button("Plan").ClickAsync();
        await explorer.ShowsAsync(".plan h2", "Portolan answers this query");
        await explorer.AuditAsync();
    }

    private static async Task RunAsync(Explorer explorer, string query)
    {
        await explorer.TypeAsync(Editor, query);
        await explorer.Page.Keyboard.PressAsync("Control+Enter");
    }
}
