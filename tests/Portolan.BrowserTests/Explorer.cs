using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using Portolan.Graphs;
using Portolan.Sources.Buckets;
using Portolan.Testing;

namespace Portolan.BrowserTests;

/// <summary>
/// The explorer in Chromium. Closing it fails the test if the console had an error, or a request left the proxy.
/// </summary>
internal sealed class Explorer(
    IPlaywright playwright,
    IBrowser browser,
    IPage page,
    ProxyHost proxy,
    string home
) : IAsyncDisposable
{
    public const string Sample = "https://portolan.example/sample/";

    public IPage Page => page;

    public List<string> Errors { get; } = [];

    public static async Task<Explorer> StartAsync(params string[] flags)
    {
        Assertions.SetDefaultExpectTimeout(60_000);
        var proxy = await ProxyHost.StartAsync(["--path-base", "/graph", .. flags]);
        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Environment.GetEnvironmentVariable("CHROMIUM") ?? "/usr/bin/chromium" }
        );
        var page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1440, Height = 860 },
                Permissions = ["clipboard-read", "clipboard-write"],
            }
        );
        page.SetDefaultTimeout(60_000);

        var home = $"{proxy.Url}/graph/";
        var explorer = new Explorer(playwright, browser, page, proxy, home);
        page.PageError += (_, error) => explorer.Errors.Add(error);
        page.Dialog += (_, dialog) => explorer.Errors.Add($"A script ran: {dialog.Message}");
        page.Console += (_, message) =>
            explorer.Errors.AddRange(message.Type == "error" ? [message.Text] : Array.Empty<string>());
        page.Request += (_, request) =>
            explorer.Errors.AddRange(
                request.Url.StartsWith(home, StringComparison.Ordinal) ? [] : new[] { request.Url }
            );
        return explorer;
    }

    public Task OpenAsync(string link) => page.GotoAsync($"{home}#{link}");

    public ILocator Button(string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).First;

    public ILocator Link(string name) => page.GetByRole(AriaRole.Link, new() { Name = name }).First;

    public Task ShowsAsync(string selector, string text) =>
        Assertions.Expect(page.Locator(selector).First).ToContainTextAsync(text);

    public async Task PickAsync(string picker, string text)
    {
        await page.GetByRole(AriaRole.Combobox, new() { Name = picker, Exact = true }).FillAsync(text);
        await page.GetByRole(AriaRole.Listbox).GetByRole(AriaRole.Option).First.ClickAsync();
    }

    public async Task TypeAsync(string editor, string text)
    {
        await page.GetByLabel(editor).ClickAsync();
        await page.Keyboard.PressAsync("Control+a");
        await page.Keyboard.InsertTextAsync(text);
    }

    /// <summary>Waits until the canvas has settled on a graph of which it says this.</summary>
    public Task DrawsAsync(string size) => ShowsAsync(".canvas[aria-busy=false] .size", size);

    /// <summary>Moves the mouse to a node, or to the middle of an edge.</summary>
    public async Task PointAtAsync(string id, int clicks = 1, MouseButton button = MouseButton.Left)
    {
        var place = await page.Locator(".canvas[aria-busy=false] .surface")
            .EvaluateAsync<float[]>(
                """
                async (surface, id) => {
                  await new Promise((drawn) => setTimeout(drawn, 400));
                  const element = surface._cyreg.cy.elements().filter((each) => each.data("term") === id);
                  const box = surface.getBoundingClientRect();
                  const { x, y } = element.isNode() ? element.renderedPosition() : element.renderedMidpoint();
                  return [box.x + x, box.y + y];
                }
                """,
                id
            );
        await page.Mouse.ClickAsync(place[0], place[1], new() { Button = button, ClickCount = clicks });
    }

    public async Task<byte[]> DownloadAsync(string button) =>
        await File.ReadAllBytesAsync(
            await (await page.RunAndWaitForDownloadAsync(() => Button(button).ClickAsync())).PathAsync()
        );

    /// <summary>Checks the page as it stands, in both themes.</summary>
    public async Task AuditAsync()
    {
        foreach (var theme in new[] { "Dark theme", "Light theme" })
        {
            await Button(theme).ClickAsync();
            var serious = (await page.RunAxe()).Violations.Where(violation =>
                violation.Impact is "serious" or "critical"
            );
            Errors.AddRange(serious.Select(violation => $"{violation.Id}: {violation.Nodes[0].Html}"));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
        await proxy.DisposeAsync();
        Assert.True(Errors.Count == 0, string.Join('\n', Errors));
    }
}
