using Portolan.Proxy.Server.Access;

namespace Portolan.Proxy.Server.Observability;

/// <summary>Writes the access log.</summary>
internal sealed partial class RequestRecorder(
    RequestDelegate next,
    TimeProvider clock,
    ILogger<RequestRecorder> logger
)
{
    /// <summary>The route's pattern stands for the path wherever one is recorded, since a trail's id is a secret.</summary>
    public static string RouteOf(HttpContext context) =>
        (context.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText ?? "(no route)";

    public async Task InvokeAsync(HttpContext context)
    {
        var started = clock.GetTimestamp();
        await next(context);

        if (logger.IsEnabled(LogLevel.Information))
        {
            var route = RouteOf(context);
            var account = Caller.Of(context).Account;
            var milliseconds = Math.Round(clock.GetElapsedTime(started).TotalMilliseconds, 1);
            LogRequest(context.Request.Method, route, context.Response.StatusCode, milliseconds, account);
        }
    }

    [LoggerMessage(LogLevel.Information, "{Method} {Route} {Status} in {Milliseconds} ms for {Client}")]
    private partial void LogRequest(
        string method,
        string route,
        int status,
        double milliseconds,
        string client
    );
}
