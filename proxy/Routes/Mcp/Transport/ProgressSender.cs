using System.Globalization;
using ModelContextProtocol;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;
using Portolan.Graphs;
using Portolan.Proxy.Routes.Operations;

namespace Portolan.Proxy.Routes.Mcp.Transport;

/// <summary>Tells a client how its call is going, if it sent a token for that.</summary>
internal sealed class ProgressSender(McpServer server, ProgressToken? token, TimeProvider clock)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    private readonly LatestProgress _latest = new();
    private string _message = "working";
    private long _lastSent = clock.GetTimestamp();
    private int _sent;

    public IProgress<Progress>? Listener => token is null ? null : _latest;

    public async Task<T> FollowAsync<T>(Task<T> work, CancellationToken cancellation)
    {
        if (token is { } known)
        {
            await _latest.WatchAsync(work, clock, news =>
                work.IsCompleted ? Task.CompletedTask : SendAsync(known, news, cancellation)
            );
        }

        return await work;
    }

    private static string Describe(Progress progress) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{progress.Stage} {progress.Done}/{progress.Total}, {progress.Nodes} nodes, {progress.UpstreamRequests} requests"
        );

    private async Task SendAsync(ProgressToken known, Progress? news, CancellationToken cancellation)
    {
        if (news is { } progress)
        {
            _message = Describe(progress);
        }

        if (clock.GetElapsedTime(_lastSent) < Interval || cancellation.IsCancellationRequested)
        {
            return;
        }

        // The number must rise with each notice, while the work's own count starts again at each stage.
        _lastSent = clock.GetTimestamp();
        var notice = new ProgressNotificationValue { Progress = ++_sent, Message = _message };
        await server.NotifyProgressAsync(known, notice, cancellationToken: cancellation);
    }
}
