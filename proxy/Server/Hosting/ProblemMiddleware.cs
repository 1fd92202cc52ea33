using Portolan.Graphs;

namespace Portolan.Proxy.Server.Hosting;

/// <summary>Answers every failure with a problem document, or breaks the connection if an answer has begun.</summary>
internal sealed class ProblemMiddleware(RequestDelegate next, ProblemReporter reporter)
{
    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            await next(context);
            var isUnrouted = !context.Response.HasStarted && context.GetEndpoint() is not RouteEndpoint;
            if (isUnrouted && Unrouted(context) is { } problem)
            {
                await problem.WriteAsync(context.Response);
            }
        }
        catch (Exception failure) when (IsFromClientLeaving(context, failure))
        {
            if (!context.Response.HasStarted)
            {
                context.Response.StatusCode = StatusCodes.Status499ClientClosedRequest;
            }
        }
        catch (Exception failure)
        {
            await FailAsync(context, reporter.Report(context, failure));
        }
    }

    private static bool IsFromClientLeaving(HttpContext context, Exception failure) =>
        context.RequestAborted.IsCancellationRequested
        && failure is OperationCanceledException or IOException or PortolanException;

    private static Problem? Unrouted(HttpContext context) =>
        context.Response.StatusCode switch
        {
            404 => Problem.Of(
                404,
                $"There is no such route. {context.Request.PathBase}/openapi.json lists them."
            ),
            405 => Problem.Of(405, $"This route takes {context.Response.Headers.Allow}."),
            _ => null,
        };

    private static Task FailAsync(HttpContext context, Problem problem)
    {
        var response = context.Response;
        if (response.HasStarted)
        {
            // Half an answer must not look like a whole one.
            context.Abort();
            return Task.CompletedTask;
        }

        var challenges = response.Headers.WWWAuthenticate;
        var allowed = response.Headers.Allow;
        response.Clear();
        response.Headers.Allow = allowed;
        response.Headers.WWWAuthenticate = challenges;
        return problem.WriteAsync(response);
    }
}
