using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;
using Portolan.Graphs;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Routes.Operations;

/// <summary>A response of server-sent events: progress while the work runs, then one answer or one problem.</summary>
internal sealed class EventStream(HttpResponse response, TimeProvider clock)
{
    public const string MediaType = "text/event-stream";

    // Proxies in between close a connection that stays silent.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);

    private readonly CancellationToken _abandoned = response.HttpContext.RequestAborted;
    private readonly long _started = clock.GetTimestamp();

    public LatestProgress Progress { get; } = new();

    public static bool IsAskedFor(HttpRequest request) =>
        request
            .GetTypedHeaders()
            .Accept.Any(range =>
                range.MediaType.Equals(MediaType, StringComparison.OrdinalIgnoreCase)
                && range.Quality is not 0
            );

    /// <summary>Sends what <see cref="Progress"/> hears until the work ends.</summary>
    public async Task<T> FollowAsync<T>(Func<Task<T>> start)
    {
        response.ContentType = MediaType;
        response.Headers.CacheControl = "no-store";
        response.Headers["X-Accel-Buffering"] = "no";
        response.HttpContext.Features.Get<IHttpResponseBodyFeature>()?.DisableBuffering();
        await SendAsync(new Progress("starting", 0, 0, 0, 0, 0));

        // Work on data in memory never yields, and would otherwise end before anything was sent.
        var work = Task.Run(start);
        var spoke = clock.GetTimestamp();
        await Progress.WatchAsync(work, clock, async news =>
        {
            if (_abandoned.IsCancellationRequested)
            {
                return;
            }

            if (news is { } progress)
            {
                await SendAsync(progress);
                spoke = clock.GetTimestamp();
            }
            else if (clock.GetElapsedTime(spoke) > LongestSilence)
            {
                await response.WriteAsync(":\n\n");
                spoke = clock.GetTimestamp();
            }
        });
        return await work;
    }

    public Task SendAsync(Problem problem) =>
        SendAsync("problem", data => data.WriteAsync(problem.ToJson()).AsTask());

    /// <summary>Sends whatever is written as the event's data. If the writing fails, the event is never finished.</summary>
    public async Task SendAsync(string name, Func<Stream, Task> write)
    {
        await response.BodyWriter.WriteAsync(Encoding.UTF8.GetBytes($"event: {name}\ndata: "));
        await using var data = new EventDataStream(response.BodyWriter);
        await write(data);
        await response.BodyWriter.WriteAsync("\n\n"u8.ToArray());
    }

    private Task SendAsync(Progress progress)
    {
        var (stage, done, total, nodes, upstreamRequests, cacheHits) = progress;
        var elapsedMs = (long)clock.GetElapsedTime(_started).TotalMilliseconds;
        var json = JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                stage,
                done,
                total,
                nodes,
                upstreamRequests,
                cacheHits,
                elapsedMs,
            }
        );
        return SendAsync("progress", data => data.WriteAsync(json).AsTask());
    }
}
