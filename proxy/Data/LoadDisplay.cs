using Portolan.Proxy.Cli;
using Portolan.Sources.Files;

namespace Portolan.Proxy.Data;

/// <summary>Shows that a long load goes on: by a bar on a terminal, and otherwise by a line in the log now and then.</summary>
/// <param name="terminal">Null if standard error is not one.</param>
internal sealed partial class LoadDisplay(TextWriter? terminal, ILogger log, TimeProvider clock) : IDisposable
{
    private static readonly TimeSpan FirstDraw = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan DrawInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(5);

    private readonly long _started = clock.GetTimestamp();
    private TimeSpan _next = terminal is null ? LogInterval : FirstDraw;
    private bool _hasDrawn;

    public void Show(LoadProgress progress)
    {
        var elapsed = clock.GetElapsedTime(_started);
        if (elapsed < _next)
        {
            return;
        }

        var percent = Math.Min(100, 100 * progress.BytesRead / Math.Max(1, progress.TotalBytes));
        if (terminal is null)
        {
            LogProgress(log, percent, progress.Triples);
            _next = elapsed + LogInterval;
            return;
        }

        var bar = ProgressBar.Bar(progress.BytesRead, progress.TotalBytes);
        terminal.Write(ProgressBar.Redrawn($"{bar} loading {percent}%, {progress.Triples:N0} triples"));
        _hasDrawn = true;
        _next = elapsed + DrawInterval;
    }

    public void Dispose()
    {
        if (_hasDrawn)
        {
            terminal?.Write(ProgressBar.EraseLine);
        }
    }

    [LoggerMessage(LogLevel.Information, "Loading: {Percent}%, {Triples} triples.")]
    private static partial void LogProgress(ILogger log, long percent, int triples);
}
