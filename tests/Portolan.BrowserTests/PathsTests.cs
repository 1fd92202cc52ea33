using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.BrowserTests;

[Collection("Chromium")]
public sealed class PathsTests
{
    private const string Roads = """
        @prefix : <urn:x:> .
        :a :road :b, :e . :b :road :c . :c :road :d . :d :road :a . :e :road :d . :d :road :f . :f :road :g .
        :a :toll 1 . :b :toll 1 . :c :toll 1 . :d :toll 1 . :e :toll 9 . :g a :Port .
        """;

    [Fact]
    public async Task Paths_are_ranked_in_a_table_and_exported()
    {
        await using var explorer = await Explorer.StartAsync();
        await explorer.OpenAsync("view=paths");
        await explorer.PickAsync("From", "Lisp");
        await explorer.PickAsync("To", "Rust");
        await explorer.Page.Locator("button.route").Nth(2).ClickAsync();
        await explorer.ShowsFirstAsync("tr[aria-current=true] td", "3");
        await explorer.DrawsAsync("nodes");
        await explorer.AuditAsync();

        await explorer.OpenExportsAsync();
        var png = await explorer.DownloadAsync("Download PNG");
        Assert.Equal("PNG"u8.ToArray(), png[1..4]);
        Assert.Contains(
            ">Rust</text>",
            await explorer.DownloadTextAsync("Download SVG"),
            StringComparison.Ordinal
        );
        var triples = RdfReader.Parse(await explorer.DownloadTextAsync("Download RDF")).Count;
        await explorer.Button("Copy as curl").ClickAsync();
        var printed = await Command.OutputAsync("sh", "-c", await explorer.ClipboardAsync());
        Assert.Equal(triples, RdfReader.Parse(printed).Count);
        await explorer.Button("Copy as SPARQL").ClickAsync();
        await explorer.OpenAsync(
            $"view=query&as=table&query={Uri.EscapeDataString(await explorer.ClipboardAsync())}"
        );
        await explorer.ShowsAsync(".size", $"{triples} rows");
    }

    [Fact]
    public async Task The_panel_asks_for_sets_of_ends_the_cheapest_cycles_and_the_nearest()
    {
        using var folder = new ScratchFolder();
        await using var explorer = await Explorer.StartAsync("--data", folder.Write("roads.ttl", Roads));
        await explorer.OpenAsync("view=paths&from=urn:x:a&to=urn:x:d&direction=out");
        await explorer.ShowsExactlyAsync(".route", "a road → e road → d", "a road → b road → c road → d");

        await explorer.Button("Add another to From").ClickAsync();
        await explorer.PickAsync("Also from", "urn:x:c");
        await explorer.ShowsFirstAsync(".route", "c road → d");
        await explorer.Button("Remove c").ClickAsync();

        await explorer.ChooseAsync("Find", "The cheapest");
        await explorer.TypeAsync("Pattern from", "{ ?from <urn:x:road> ?to . ?to <urn:x:toll> ?weight }");
        await explorer.Button("Find").ClickAsync();
        await explorer.ShowsExactlyAsync(".ranked td:last-child", "3", "10");
        await explorer.AuditAsync();

        await explorer.ChooseAsync("Find", "The best");
        await explorer.ChooseAsync("End at", "The start again (cycles)");
        await explorer.ShowsExactlyAsync(".route", "a road → e road → d road → a");

        await explorer.ChooseAsync("End at", "Nodes of a kind");
        await explorer.Page.Locator(".chips a", new() { HasText = "Port" }).ClickAsync();
        await explorer.Button("Find the shortest, however long").ClickAsync();
        await explorer.ShowsExactlyAsync(".route", "a road → e road → d road → f road → g");
    }
}
