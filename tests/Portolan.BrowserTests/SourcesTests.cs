using Microsoft.Playwright;
using Portolan.Testing;

namespace Portolan.BrowserTests;

[Collection("Chromium")]
public sealed class SourcesTests
{
    [Fact]
    public async Task Sources_are_picked_and_each_edge_says_where_it_came_from()
    {
        using var folder = new ScratchFolder();
        var own = folder.Write("own.ttl", "<urn:x:a> <urn:x:knows> <urn:x:b>, <urn:x:c> .");
        var other = folder.Write(
            "other.ttl",
            """
            <urn:x:a> <urn:x:knows> <urn:x:c>, <urn:x:d> ; <http://www.w3.org/2002/07/owl#sameAs> <urn:y:a> .
            <urn:y:a> <urn:x:knows> <urn:x:e> .
            """
        );
        await using var explorer = await Explorer.StartAsync("--data", own, "--source", $"other={other}");
        await explorer.OpenAsync("view=around&seed=urn:x:a");
        await explorer.DrawsAsync("3 nodes");

        await explorer.Page.GetByText("Sources: 1 of 2").ClickAsync();
        await explorer.Page.GetByRole(AriaRole.Checkbox, new() { Name = "other" }).CheckAsync();
        await explorer.DrawsAsync("4 nodes");
        await explorer.ShowsAsync(".legend li", "default + other");
        await explorer.Page.GetByLabel("Merge nodes").CheckAsync();
        await explorer.DrawsAsync("5 nodes");

        await explorer.Page.Keyboard.PressAsync("Escape");
        await explorer.Button("Table").ClickAsync();
        await explorer.ShowsExactlyAsync(
            ".data td:last-child",
            "default",
            "default, other",
            "other",
            "other"
        );
        await explorer.AuditAsync();
        await explorer.Link("Facets").ClickAsync();
        await explorer.ShowsAsync(".banner", "shows “default”");
        await explorer.ShowsAsync(".term a", "knows");
    }
}
