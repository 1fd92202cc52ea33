using System.Diagnostics;

namespace Portolan.Benchmarks;

/// <summary>Times work, and prints the rows of a Markdown table.</summary>
internal static class Report
{
    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        var watch = Stopwatch.StartNew();
        await work();
        return watch.Elapsed.TotalSeconds;
    }

    /// <summary>The median of some runs, after others that only warm up the code on both sides.</summary>
    public static async Task<double> MedianAsync(
        Func<Task> work,
        int runs = 5,
        int warmUps = 2,
        Func<Task>? before = null
    )
    {
        var times = new List<double>();
        for (var run = 0; run < warmUps + runs; run++)
        {
            if (before is not null)
            {
                await before();
            }

            times.Add(await SecondsAsync(work));
        }

        return times.Skip(warmUps).Order().ElementAt(runs / 2);
    }

    public static void Faster(string work, double own, string peer, double theirs, double? target = null) =>
        Row(work, $"{own:G3} s", $"{peer}, {theirs:G3} s", theirs / own, target);

    public static void Row(
        string work,
        string own,
        string peer,
        double ratio,
        double? atLeast = null,
        double? atMost = null
    )
    {
        var target = (atLeast, atMost) switch
        {
            (null, null) => "",
            (_, null) => $"≥ {atLeast}×",
            _ => $"≤ {atMost}×",
        };
        Row(work, own, peer, $"{ratio:0.##}×", target, missed: ratio < atLeast || ratio > atMost);
    }

    public static void Memory(string work, long bytes, int? most = null) =>
        Row(work, $"{bytes >> 20} MB", "", "", most is null ? "" : $"< {most} MB", bytes >> 20 >= most);

    public static void Row(
        string work,
        string own,
        string peer = "",
        string ratio = "",
        string target = "",
        bool missed = false
    ) =>
        Console.WriteLine(
            $"| {work} | {own} | {peer} | {ratio} | {target}{(missed ? ", **missed**" : "")} |"
        );

    /// <summary>A comparison counts only if both sides found the same.</summary>
    public static void Agree(long own, long theirs)
    {
        if (own != theirs)
        {
            throw new InvalidOperationException($"The answers differ: {own} and {theirs}.");
        }
    }
}
