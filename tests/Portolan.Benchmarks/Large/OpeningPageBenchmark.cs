using Microsoft.Playwright;
using Portolan.Testing;

namespace Portolan.Benchmarks.Large;

/// <summary>How long the explorer takes to open on a large store whose catalogue is ready, against the sample.</summary>
/// <remarks><c>BENCH_LARGE_CATALOG</c> names a folder that keeps the catalogue from one run to the next.</remarks>
internal static class OpeningPageBenchmark
{
    private const int WarmUps = 2;
    private const int Runs = 7;

    // The page's own clock starts with its request, and leaves out the time that Chromium takes to open a tab.
    private const string TimeWhenDrawn = """
        () => document.querySelector(".canvas[aria-busy=false] .labels span")
          && document.querySelector(".examples a")
          && performance.now()
        """;

    [Benchmark("opening-page")]
    public static async Task RunAsync()
    {
        var endpoint = await LargeEndpoint.GetAsync();
        using var cache = new ScratchFolder();
        if (Environment.GetEnvironmentVariable("BENCH_LARGE_CATALOG") is { } kept)
        {
            Directory.CreateSymbolicLink(cache.PathOf("catalog"), Directory.CreateDirectory(kept).FullName);
        }

        await using var large = await endpoint.StartProxyAsync(
            "--catalog",
            "full",
            "--cache-dir",
            cache.Path
        );
        await using var sample = await ProxyProcess.StartAsync(Distant.Published, "--catalog", "auto");
        await LargeEndpoint.AwaitBuildAsync(large);

        using var playwright = await Playwright.CreateAsync();
        var chromium = Environment.GetEnvironmentVariable("CHROMIUM") ?? "/usr/bin/chromium";
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        List<double> onLarge = [];
        List<double> onSample = [];
        for (var run = 0; run < WarmUps + Runs; run++)
        {
            onSample.Add(await SecondsToOpenAsync(browser, sample));
            onLarge.Add(await SecondsToOpenAsync(browser, large));
        }

        Report.Row(
            $"The explorer's opening page, with its picture and examples, on {10L * endpoint.Resources:N0} triples",
            $"{MedianOf(onLarge):G3} s ({onLarge[0]:G3} s the first time)",
            $"the sample, {MedianOf(onSample):G3} s ({onSample[0]:G3} s)",
            MedianOf(onLarge) / MedianOf(onSample),
            atMost: 2
        );
    }

    private static double MedianOf(List<double> times) => times.Skip(WarmUps).Order().ElementAt(Runs / 2);

    /// <summary>Each visit is a new user's, with nothing in the browser's cache.</summary>
    private static async Task<double> SecondsToOpenAsync(IBrowser browser, RunningProxy proxy)
    {
        await using var context = await browser.NewContextAsync();
        var page = await context.NewPageAsync();
        await page.GotoAsync(proxy.Url);
        var milliseconds = await page.WaitForFunctionAsync(TimeWhenDrawn);
        return await milliseconds.JsonValueAsync<double>() / 1000;
    }
}
