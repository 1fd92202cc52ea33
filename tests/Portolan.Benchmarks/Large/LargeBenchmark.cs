using System.Net;
using System.Text.Json;
using Portolan.Testing;

namespace Portolan.Benchmarks.Large;

/// <summary>The catalogue of a large store: what it costs to build, and how fast requests are with it.</summary>
/// <remarks>
/// No timed request is sent twice, so the caches do not hold its answer.
/// <c>BENCH_LARGE_CATALOG</c> names a folder that keeps the catalogue from one run to the next.
/// </remarks>
/// <param name="scan">The seconds that a search takes without a catalogue.</param>
internal sealed class LargeBenchmark(LargeEndpoint endpoint, ProxyProcess proxy, double scan)
{
    private const string Scan = "a search with no catalogue";
    private const int Runs = 9;

    // The words of lower ranks are each in a large share of the labels.
    private int _wordRank = 50;

    [Benchmark("large")]
    public static async Task RunAsync()
    {
        var endpoint = await LargeEndpoint.GetAsync();
        using var cache = new ScratchFolder();
        if (Environment.GetEnvironmentVariable("BENCH_LARGE_CATALOG") is { } kept)
        {
            Directory.CreateSymbolicLink(cache.PathOf("catalog"), Directory.CreateDirectory(kept).FullName);
        }

        await using var proxy = await endpoint.StartProxyAsync(
            "--catalog",
            "full",
            "--cache-dir",
            cache.Path
        );
        await BuildAsync(proxy, cache.PathOf("catalog"));

        var benchmark = new LargeBenchmark(endpoint, proxy, await ScanAsync(endpoint));
        await benchmark.SearchAsync();
        await benchmark.FacetsAsync();
        await benchmark.AroundAsync();
        await benchmark.RarityAsync();
        Report.Memory("The proxy's peak, over all of that", proxy.Process.PeakMemory, 500);
    }

    private static async Task BuildAsync(ProxyProcess proxy, string folder)
    {
        JsonElement status = default;
        var seconds = await Report.SecondsAsync(async () =>
            status = await LargeEndpoint.AwaitBuildAsync(proxy)
        );
        var triples = status.GetProperty("triples").GetInt64();
        var labels = status.GetProperty("labels").GetInt64();
        var requests = status.GetProperty("requests").GetInt32();
        var bytes = new DirectoryInfo(folder)
            .EnumerateFiles("*", SearchOption.AllDirectories)
            .Sum(file => file.Length);
        var work = requests == 0 ? "Opening" : "Building";
        Report.Row(
            $"{work} the catalogue of {triples:N0} triples and {labels:N0} labels",
            $"{seconds:F0} s, {requests} requests, {bytes >> 20} MB of disk",
            target: "nothing sampled",
            missed: status.GetProperty("sampled").GetBoolean()
        );
        Report.Memory("The proxy's peak until then", proxy.Process.PeakMemory, 500);
    }

    private static async Task<double> ScanAsync(LargeEndpoint endpoint)
    {
        await using var plain = await endpoint.StartProxyAsync("--catalog", "off", "--crawl-timeout", "300");
        var words = new Queue<string>(["slavoj", "kant"]);
        return await Report.MedianAsync(
            () => FindAsync(plain, "/search", ("q", words.Dequeue()), ("timeout", "300")),
            runs: 1,
            warmUps: 1
        );
    }

    /// <summary>Sends a request that must find something.</summary>
    private static async Task<JsonElement> FindAsync(
        RunningProxy proxy,
        string route,
        params (string, string)[] parameters
    )
    {
        var answer = await proxy.GetJsonAsync(route, parameters);
        if (answer.GetProperty("nodes").GetArrayLength() == 0)
        {
            throw new InvalidOperationException($"{route} found nothing: {answer}");
        }

        return answer;
    }

    private static string WithTypo(string text) => text.Insert(text.Length - 2, "x");

    private string NextWord() => LargeStore.Word(_wordRank++);

    private async Task SearchAsync()
    {
        await TimeAsync("a word", () => [("q", NextWord())]);
        await TimeAsync("the start of a word", () => [("q", NextWord()[..3])]);
        await TimeAsync("a word with a typo", () => [("q", WithTypo(NextWord()))]);
        await TimeAsync("a word in a class", () => [("q", NextWord()), ("class", LargeStore.LargestClass)]);

        async Task TimeAsync(string what, Func<(string, string)[]> parameters)
        {
            var seconds = await Report.MedianAsync(
                () => FindAsync(proxy, "/search", parameters()),
                Runs,
                warmUps: 5
            );
            Report.Faster($"/search for {what}", seconds, Scan, scan, target: 100);
        }
    }

    private async Task FacetsAsync()
    {
        for (var type = LargeStore.Classes - 3; type < LargeStore.Classes; type++)
        {
            await proxy.GetJsonAsync("/facets", ("q", $"a <{LargeStore.Class(type)}>"));
        }

        await TimeAsync("the first view");
        await TimeAsync("the largest class", ("q", $"a <{LargeStore.LargestClass}>"));

        var overview = await Report.SecondsAsync(() => FindAsync(proxy, "/overview"));
        Report.Faster("/overview", overview, Scan, scan);

        async Task TimeAsync(string what, params (string, string)[] parameters)
        {
            JsonElement view = default;
            var seconds = await Report.SecondsAsync(async () =>
                view = await proxy.GetJsonAsync("/facets", parameters)
            );
            var count = view.GetProperty("count").GetInt64();
            Report.Faster($"/facets, {what} ({count:N0} resources)", seconds, Scan, scan, target: 10);
        }
    }

    private async Task AroundAsync()
    {
        await TimeAsync("a common word", NextWord());
        await TimeAsync("a rare word", LargeStore.Word(endpoint.Resources / 100));

        async Task TimeAsync(string what, string word)
        {
            JsonElement answer = default;
            (string, string)[] parameters = [("seed", endpoint.Store.Leaf), ("radius", "3"), ("terms", word)];
            var seconds = await Report.SecondsAsync(async () =>
                answer = await FindAsync(proxy, "/around", parameters)
            );
            var isWhole = answer.GetProperty("complete").GetBoolean();
            Report.Row(
                $"/around a leaf, radius 3, for {what}",
                $"{seconds:G3} s",
                $"{Scan}, {scan:G3} s",
                $"{scan / seconds:0.##}×",
                "≥ 1×, and whole",
                missed: seconds > scan || !isWhole
            );
        }
    }

    /// <summary>An answer with <c>asOf</c> took its counts from the catalogue. One without had the endpoint count them.</summary>
    private async Task RarityAsync()
    {
        var leaf = endpoint.Store.Leaf;
        await TimeAsync("/paths", ("from", leaf), ("to", LargeStore.Hub), ("max-length", "2"));
        try
        {
            await TimeAsync("/associations", ("node", leaf), ("node", LargeStore.Hub));
        }
        catch (HttpRequestException failure) when (failure.StatusCode == HttpStatusCode.GatewayTimeout)
        {
            Report.Row("/associations by rarity", "timed out", target: "an answer", missed: true);
        }

        async Task TimeAsync(string route, params (string, string)[] parameters)
        {
            JsonElement answer = default;
            var seconds = await Report.SecondsAsync(async () =>
                answer = await FindAsync(proxy, route, [.. parameters, ("rank", "rarity")])
            );
            var requests = answer.GetProperty("stats").GetProperty("upstreamRequests").GetInt32();
            Report.Row(
                $"{route} by rarity, from a leaf to the largest hub",
                $"{seconds:G3} s, {requests} requests",
                target: "counts from the catalogue",
                missed: !answer.TryGetProperty("asOf", out _)
            );
        }
    }
}
