using Microsoft.Playwright;

namespace Portolan.BrowserTests;

[Collection("Chromium")]
public sealed class MapTests
{
    private const string Ex = Explorer.Sample;

    [Fact]
    public async Task A_map_is_edited_zoomed_explained_saved_and_combined()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.OpenAsync($"view=map&seed={Ex}CPL");
        await explorer.TypeAsync("Path expression", "ex:influenced/(");
        await explorer.Page.Keyboard.PressAsync("Escape");
        await explorer.Button("Draw").ClickAsync();
        await explorer.ShowsAsync(".problem", "position 15");
        await Assertions.Expect(explorer.Page.Locator(".cm-lintRange-error")).ToBeVisibleAsync();
        await explorer.ExpectRefusedExpressionAsync();

        await explorer.TypeAsync("Path expression", "");
        await explorer.CompleteAsync("ex:infl", "ex:influenced");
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
    public async Task Completion_offers_only_what_leads_on_and_a_typo_is_mended_by_a_click()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.OpenAsync($"view=map&seed={Ex}C");

        await explorer.TypeAsync("Path expression", "ex:paradigm|(ex:developedAt");
        await explorer.Page.Keyboard.TypeAsync("/coun");
        await explorer.ShowsExactlyAsync(".cm-tooltip-autocomplete li", "ex:countrycountry · 1");
        await explorer.TypeAsync("Path expression", "ex:designer[a");
        await explorer.CompleteAsync(" ", "Turing laureate");
        await explorer.ShowsAsync(".cm-content", "ex:designer[a ex:TuringLaureate");

        await explorer.OpenAsync($"view=map&seed={Ex}Haskel&expr=ex:desiner");
        await explorer.Button("Did you mean ex:Haskell?").ClickAsync();
        await explorer.Button("Did you mean ex:designer?").ClickAsync();
        await explorer.ShowsAsync(".labels span", "Philip Wadler");
    }
}
