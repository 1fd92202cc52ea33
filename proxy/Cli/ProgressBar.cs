using Portolan.Graphs;
using Portolan.Proxy.Operations;

namespace Portolan.Proxy.Cli;

/// <summary>One line on a terminal, which is redrawn while the work runs and erased when it ends.</summary>
internal static class ProgressBar
{
    private const int Width = 20;
    private const string EraseLine = "\r\e[K";

    public static async Task ShowAsync(LatestProgress progress, Task work, TextWriter terminal)
    {
        // A line that wraps can no longer be erased.
        var columns = Console.WindowWidth > 0 ? Console.WindowWidth - 1 : 79;
        await progress.WatchAsync(work, TimeProvider.System, news =>
            news is { } report
                ? terminal.WriteAsync(EraseLine + string.Concat(Draw(report).Take(columns)))
                : Task.CompletedTask
        );
        await terminal.WriteAsync(EraseLine);
    }

    public static string Draw(Progress progress)
    {
        var filled =
            progress.Total > 0 ? (int)Math.Clamp((long)Width * progress.Done / progress.Total, 0, Width) : 0;
        return $"[{new string('#', filled), -Width}] {progress.Stage} {progress.Done:N0}/{progress.Total:N0}, "
            + $"{progress.Nodes:N0} nodes, {progress.UpstreamRequests:N0} requests";
    }
}
