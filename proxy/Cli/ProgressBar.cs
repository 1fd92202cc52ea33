using Portolan.Graphs;
using Portolan.Proxy.Routes.Operations;

namespace Portolan.Proxy.Cli;

/// <summary>One line on a terminal, which is redrawn while the work runs and erased when it ends.</summary>
internal static class ProgressBar
{
    public const string EraseLine = "\r\e[K";

    private const int Width = 20;

    public static async Task ShowAsync(LatestProgress progress, Task work, TextWriter terminal)
    {
        await progress.WatchAsync(work, TimeProvider.System, ShowNewsAsync);
        await terminal.WriteAsync(EraseLine);

        async Task ShowNewsAsync(Progress? news)
        {
            if (news is { } report)
            {
                await terminal.WriteAsync(Redrawn(Draw(report)));
            }
        }
    }

    public static string Draw(Progress progress) =>
        $"{Bar(progress.Done, progress.Total)} {progress.Stage} {progress.Done:N0}/{progress.Total:N0}, "
        + $"{progress.Nodes:N0} nodes, {progress.UpstreamRequests:N0} requests";

    public static string Bar(long done, long total)
    {
        var filled = total > 0 ? (int)Math.Clamp(Width * done / total, 0, Width) : 0;
        return $"[{new string('#', filled), -Width}]";
    }

    /// <summary>What replaces the current line with this one.</summary>
    public static string Redrawn(string line)
    {
        // A line that wraps can no longer be erased.
        var columns = Console.WindowWidth > 0 ? Console.WindowWidth - 1 : 79;
        return EraseLine + line[..Math.Min(columns, line.Length)];
    }
}
