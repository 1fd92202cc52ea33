using System.Diagnostics;
using Portolan.Testing;

namespace Portolan.Benchmarks;

/// <summary>How the time and memory of <c>--data</c> grow, from the start of the binary to its first step backwards.</summary>
internal static class LoadBenchmark
{
    private const int TriplesPerResource = 10;

    [Benchmark("load")]
    public static async Task RunAsync()
    {
        var small = await LoadAsync(1_000_000);
        var large = await LoadAsync(10_000_000);
        Report.Row(
            "Ten million triples loaded from a file",
            $"{large.Seconds:G3} s",
            $"one million, {small.Seconds:G3} s",
            large.Seconds / small.Seconds,
            atMost: 12
        );
        Report.Memory("Ten million triples loaded from a file, at the peak", large.PeakMemory, 2048);
    }

    private static async Task<(double Seconds, long PeakMemory)> LoadAsync(int triples)
    {
        using var folder = new ScratchFolder();
        var store = new LargeStore(triples / TriplesPerResource);
        var file = folder.PathOf("large.nt");
        File.WriteAllLines(file, store.Lines());

        var watch = Stopwatch.StartNew();
        await using var proxy = await ProxyProcess.StartAsync("--data", file);
        await proxy.GetTextAsync("/region", ("seed", store.Leaf), ("expr", "_|^_"));
        return (watch.Elapsed.TotalSeconds, proxy.Process.PeakMemory);
    }
}
