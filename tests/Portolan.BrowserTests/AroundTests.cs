using Microsoft.Playwright;
using Portolan.Testing;

namespace Portolan.BrowserTests;

[Collection("Chromium")]
public sealed class AroundTests
{
    private const string Ex = Explorer.Sample;

    [Fact]
    public async Task A_search_leads_to_a_neighbourhood_that_names_its_edges_and_expands()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.OpenAsync("");
        await explorer
            .Page.GetByRole(AriaRole.Combobox, new() { Name = "Search the data" })
            .FillAsync("plankalk");
        await explorer.ShowsFirstAsync(".hits [role=option] span", "Language");
        await explorer.Page.Keyboard.PressAsync("Enter");
        await explorer.DrawsAsync("4 nodes");
        await explorer.ShowsAsync(".labels .junction", "→ designer");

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
    public async Task The_keyboard_selects_a_node_in_the_picture_and_in_its_table()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.OpenAsync($"view=around&seed={Ex}Plankalkul");
        await explorer.DrawsAsync("4 nodes");

        await explorer.Page.GetByRole(AriaRole.Application).PressAsync("ArrowRight");
        await explorer.ShowsAsync(".inspector h2", "ALGOL 58");
        await explorer.Button("Open John Backus").ClickAsync();
        await explorer.ShowsAsync(".inspector .resource .resource", "← designer");

        await explorer.Button("Table").PressAsync("Enter");
        await explorer.Button("Link").PressAsync("Enter");
        await explorer.ShowsExactlyAsync(".data td:nth-child(2)", "designer", "influenced", "paradigm");
        await explorer.Button("Konrad Zuse").PressAsync("Enter");
        await explorer.ShowsAsync(".inspector h2", "Konrad Zuse");
        await explorer.AuditAsync();
    }

    [Fact]
    public async Task A_large_group_is_one_node_whose_list_is_searched_and_paged_and_3000_nodes_can_still_be_drawn()
    {
        using var folder = new ScratchFolder();
        var spokes = Enumerable
            .Range(1, 2999)
            .Select(i => $"<urn:x:hub> <urn:x:spoke> <urn:x:n{i:0000}> .\n");
        await using var explorer = await Explorer.StartAsync(
            "--data",
            folder.Write("data.nt", string.Concat(spokes))
        );

        await explorer.OpenAsync("view=around&seed=urn:x:hub");
        await explorer.DrawsAsync("1 node");
        await explorer.ShowsAsync(".labels .group", "2,999 by spoke");
        await explorer.PointAtAsync("urn:x:hub urn:x:spoke +");
        await explorer.Button("Next page").ClickAsync();
        await explorer.ShowsFirstAsync(".members a", "n0021");
        await explorer.Page.GetByLabel("Search these").FillAsync("N299");
        await explorer.ShowsAsync(".inspector h2", "10 by spoke");
        await explorer.Page.GetByLabel("Draw n2995").CheckAsync();
        await explorer.DrawsAsync("2 nodes");
        await explorer.AuditAsync();

        await explorer.Link("draw them all").ClickAsync();
        await explorer.DrawsAsync("3,000 nodes");
        PictureLabel.AssertReadable(await explorer.LabelsAsync());
        await explorer.Page.GetByRole(AriaRole.Application).PressAsync("ArrowRight");
        await explorer.ShowsAsync(".inspector .property", "2,993 more");
    }

    [Fact]
    public async Task Labels_never_overlap_and_zooming_brings_more_even_on_a_phone()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.Page.SetViewportSizeAsync(390, 800);
        await explorer.OpenAsync($"view=around&seed={Ex}C&radius=2&all=true");
        var fromAfar = await explorer.LabelsAsync();

        await explorer.Button("Zoom in").ClickAsync(new() { ClickCount = 3 });
        await explorer.Page.WaitForFunctionAsync(
            "(seen) => [...document.querySelectorAll('.labels .node')].some((label) => !seen.includes(label.textContent))",
            fromAfar.Select(label => label.Text).ToArray()
        );

        PictureLabel.AssertReadable(fromAfar);
        PictureLabel.AssertReadable(await explorer.LabelsAsync());
        Assert.Equal(390, await explorer.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }
}
