using System.Text;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using Portolan.Testing;

namespace Portolan.BrowserTests;

/// <summary>
/// The explorer in Chromium. Closing it fails the test if the console had an error, or a request left the proxy.
/// </summary>
internal sealed class Explorer(IPage page, ProxyHost proxy, string home) : IAsyncDisposable
{
    public const string Sample = "https://portolan.example/sample/";

    private const int Patience = 60_000;

    private static readonly Lazy<Task<IBrowser>> Chromium = new(LaunchAsync);

    private readonly List<string> _errors = [];

    public IPage Page => page;

    public static async Task<Explorer> StartAsync(params string[] flags)
    {
        var proxy = await ProxyHost.StartAsync(["--path-base", "/graph", .. flags]);
        var browser = await Chromium.Value;
        var page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1440, Height = 860 },
                Permissions = ["clipboard-read", "clipboard-write"],
            }
        );
        page.SetDefaultTimeout(Patience);

        var explorer = new Explorer(page, proxy, $"{proxy.Url}/graph/");
        explorer.WatchForErrors();
        return explorer;
    }

    public Task OpenAsync(string link) => page.GotoAsync($"{home}#{link}");

    public ILocator Button(string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).First;

    public ILocator Link(string name) => page.GetByRole(AriaRole.Link, new() { Name = name }).First;

    public ILocator Option(string name) => page.GetByRole(AriaRole.Option, new() { Name = name }).First;

    /// <summary>Waits until some element that fits the selector holds the text.</summary>
    public Task ShowsAsync(string selector, string text) =>
        Assertions.Expect(page.Locator(selector)).ToContainTextAsync([text]);

    public Task ShowsFirstAsync(string selector, string text) =>
        Assertions.Expect(page.Locator(selector).First).ToContainTextAsync(text);

    public Task ShowsExactlyAsync(string selector, params string[] texts) =>
        Assertions.Expect(page.Locator(selector)).ToHaveTextAsync(texts);

    public async Task PickAsync(string picker, string text)
    {
        await page.GetByRole(AriaRole.Combobox, new() { Name = picker, Exact = true }).FillAsync(text);
        await page.GetByRole(AriaRole.Listbox).GetByRole(AriaRole.Option).First.ClickAsync();
    }

    public Task ChooseAsync(string list, string choice) =>
        page.GetByRole(AriaRole.Combobox, new() { Name = list })
            .SelectOptionAsync(new SelectOptionValue { Label = choice });

    /// <summary>Replaces the text of an editor.</summary>
    public async Task TypeAsync(string editor, string text)
    {
        await page.GetByRole(AriaRole.Textbox, new() { Name = editor }).ClickAsync();
        await page.Keyboard.PressAsync("Control+a");
        await page.Keyboard.PressAsync("Delete");
        await page.Keyboard.InsertTextAsync(text);
    }

    /// <summary>Types the start of a word, and takes one of the completions.</summary>
    public async Task CompleteAsync(string typed, string completion)
    {
        await page.Keyboard.TypeAsync(typed);
        await page.Locator(
                ".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled) li",
                new() { HasText = completion }
            )
            .First.ClickAsync();
    }

    /// <summary>Waits until the canvas has settled on a graph of which it says this.</summary>
    public Task DrawsAsync(string size) => ShowsFirstAsync(".canvas[aria-busy=false] .size", size);

    /// <summary>Clicks a node, or the middle of an edge.</summary>
    public async Task PointAtAsync(string id, int clicks = 1, MouseButton button = MouseButton.Left)
    {
        const string PlaceOfElement = """
            async (surface, id) => {
              await new Promise((drawn) => setTimeout(drawn, 400));
              const element = surface._cyreg.cy.elements().filter((each) => each.data("term") === id);
              const box = surface.getBoundingClientRect();
              const { x, y } = element.isNode() ? element.renderedPosition() : element.renderedMidpoint();
              return [box.x + x, box.y + y];
            }
            """;
        var place = await page.Locator(".canvas[aria-busy=false] .surface")
            .EvaluateAsync<float[]>(PlaceOfElement, id);
        await page.Mouse.ClickAsync(place[0], place[1], new() { Button = button, ClickCount = clicks });
    }

    /// <summary>The labels of the picture, as the browser has laid them out.</summary>
    public async Task<PictureLabel[]> LabelsAsync()
    {
        const string Measure = """
            (labels) => labels.map((label) => {
              const { left, top, right, bottom } = label.getBoundingClientRect();
              const fontSize = Number.parseFloat(getComputedStyle(label).fontSize);
              return { Text: label.textContent, FontSize: fontSize, Left: left, Top: top, Right: right, Bottom: bottom };
            })
            """;
        var labels = page.Locator(".canvas[aria-busy=false] .labels span");
        await labels.First.WaitForAsync();
        return await labels.EvaluateAllAsync<PictureLabel[]>(Measure);
    }

    public async Task<byte[]> DownloadAsync(string button)
    {
        var download = await page.RunAndWaitForDownloadAsync(() => Button(button).ClickAsync());
        return await File.ReadAllBytesAsync(await download.PathAsync());
    }

    public async Task<string> DownloadTextAsync(string button) =>
        Encoding.UTF8.GetString(await DownloadAsync(button));

    public Task OpenExportsAsync() =>
        page.Locator("summary", new() { HasText = "Export" }).First.ClickAsync();

    public Task<string> ClipboardAsync() => page.EvaluateAsync<string>("navigator.clipboard.readText()");

    /// <summary>Chromium logs every refusal as an error. A bad expression causes one for its map, and up to two for its next steps.</summary>
    public async Task ExpectRefusedExpressionAsync()
    {
        await page.WaitForLoadStateAsync(LoadState.NetworkIdle);
        var refusals = _errors.RemoveAll(error => error.Contains("status of 400", StringComparison.Ordinal));
        Assert.InRange(refusals, 1, 3);
    }

    /// <summary>Checks the page as it stands, in both themes.</summary>
    public async Task AuditAsync()
    {
        foreach (var theme in new[] { "Dark theme", "Light theme" })
        {
            await Button(theme).ClickAsync();
            var audit = await page.RunAxe();
            var serious = audit.Violations.Where(violation => violation.Impact is "serious" or "critical");
            _errors.AddRange(serious.Select(violation => $"{violation.Id}: {violation.Nodes[0].Html}"));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await page.CloseAsync();
        await proxy.DisposeAsync();
        Assert.True(_errors.Count == 0, string.Join('\n', _errors));
    }

    private static async Task<IBrowser> LaunchAsync()
    {
        Assertions.SetDefaultExpectTimeout(Patience);
        var playwright = AtExit.Dispose(await Playwright.CreateAsync());
        var path = Environment.GetEnvironmentVariable("CHROMIUM") ?? "/usr/bin/chromium";
        return await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path });
    }

    private void WatchForErrors()
    {
        page.PageError += (_, error) => _errors.Add(error);
        page.Dialog += (_, dialog) => _errors.Add($"A script ran: {dialog.Message}");
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
            {
                _errors.Add($"{message.Text} at {message.Location}");
            }
        };
        page.Request += (_, request) =>
        {
            if (!request.Url.StartsWith(home, StringComparison.Ordinal))
            {
                _errors.Add($"A request left the proxy: {request.Url}");
            }
        };
    }
}
