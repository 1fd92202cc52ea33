using System.Diagnostics;
using Portolan.Testing;

namespace Portolan.Benchmarks.Large;

/// <summary>What a build of a large catalogue does to users' queries, and what it loses when it is killed.</summary>
internal static class BuildBenchmark
{
    // Long enough for several steps of a build, each with its pause.
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(30);

    [Benchmark("large-build")]
    public static async Task RunAsync()
    {
        var endpoint = await LargeEndpoint.GetAsync();
        using var cache = new ScratchFolder();
        string[] building = ["--catalog", "full", "--cache-dir", cache.Path, "--cache-ttl", "0"];
        await using var idle = await endpoint.StartProxyAsync("--catalog", "off", "--cache-ttl", "0");
        await QueryRateAsync(idle, endpoint, Window / 3);

        var before = await QueryRateAsync(idle, endpoint, Window);
        double counting;
        double indexing;
        double killedAt;
        int requestsBefore;
        await using (var first = await endpoint.StartProxyAsync(building))
        {
            await QueryRateAsync(first, endpoint, Window / 3);
            counting = await QueryRateAsync(first, endpoint, Window);
            await LargeEndpoint.AwaitBuildAsync(first, progress: 0.55);
            indexing = await QueryRateAsync(first, endpoint, Window);
            var status = await LargeEndpoint.AwaitBuildAsync(first, progress: 0.75);
            killedAt = status.GetProperty("progress").GetDouble();
            requestsBefore = status.GetProperty("requests").GetInt32();
        }

        var after = await QueryRateAsync(idle, endpoint, Window);
        ReportRate("counts", counting, before);
        ReportRate("reads labels", indexing, after);

        await using var second = await endpoint.StartProxyAsync(building);
        var resumed = await LargeEndpoint.AwaitBuildAsync(second);
        Report.Row(
            $"A build killed at {killedAt:P0}, and started again",
            $"{requestsBefore} + {resumed.GetProperty("requests")} requests, {resumed.GetProperty("labels").GetInt64():N0} labels"
        );
    }

    private static void ReportRate(string phase, double during, double alone) =>
        Report.Row(
            $"Users' queries while the build {phase}",
            $"{during:F0} a second",
            $"with no build, {alone:F0}",
            during / alone,
            atLeast: 0.7
        );

    /// <summary>The queries a second of two clients that never pause, each for the neighbours' labels of a random resource.</summary>
    private static async Task<double> QueryRateAsync(
        RunningProxy proxy,
        LargeEndpoint endpoint,
        TimeSpan window
    )
    {
        var watch = Stopwatch.StartNew();
        var answered = await Task.WhenAll(AskAsync(new Random(1)), AskAsync(new Random(2)));
        return answered.Sum() / watch.Elapsed.TotalSeconds;

        async Task<int> AskAsync(Random random)
        {
            var queries = 0;
            while (watch.Elapsed < window)
            {
                var resource = LargeStore.Resource(random.Next(endpoint.Resources));
                var query =
                    $"SELECT * {{ <{resource}> ?p ?o . ?o <http://www.w3.org/2000/01/rdf-schema#label> ?label }}";
                await proxy.GetJsonAsync("/sparql", ("query", query));
                queries++;
            }

            return queries;
        }
    }
}
