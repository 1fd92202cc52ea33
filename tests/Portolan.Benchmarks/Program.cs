using Portolan.Benchmarks;
using Portolan.Testing;

if (args is [ThroughputBenchmark.BareYarp, var origin, var port])
{
    await ThroughputBenchmark.ServeBareYarpAsync(origin, port);
    return 0;
}

if (args is ["write-large-store", var folder])
{
    new LargeStore(LargeStore.FullSize).WriteTo(folder);
    return 0;
}

var benchmarks = new Dictionary<string, Func<Task>>
{
    ["crawl"] = CrawlBenchmark.RunAsync,
    ["paths"] = SearchBenchmarks.PathsAsync,
    ["associations"] = SearchBenchmarks.AssociationsAsync,
    ["facets"] = SearchBenchmarks.FacetsAsync,
    ["good-map"] = GoodMapBenchmark.RunAsync,
    ["throughput"] = ThroughputBenchmark.RunAsync,
    ["growth"] = ScaleBenchmarks.GrowthAsync,
    ["million"] = ScaleBenchmarks.MillionAsync,
    ["start"] = ScaleBenchmarks.StartAsync,
    ["rate"] = ReplicaRuns.RateAsync,
    ["failures"] = ReplicaRuns.FailuresAsync,
};
foreach (var (name, run) in BenchmarkAttribute.FindAll())
{
    benchmarks[name] = run;
}

if (!args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"The benchmarks are: {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}

Console.WriteLine("| Work | Portolan | Against | Ratio | Target |\n|---|---|---|---|---|");
foreach (var name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    await benchmarks[name]();
}

return 0;
