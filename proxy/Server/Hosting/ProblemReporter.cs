using Portolan.Proxy.Server.Observability;

namespace Portolan.Proxy.Server.Hosting;

/// <summary>Counts each failure, and logs those that are not the client's doing.</summary>
internal sealed partial class ProblemReporter(ProxyMetrics metrics, ILogger<ProblemReporter> logger)
{
    public Problem Report(HttpContext context, Exception failure)
    {
        var problem = Problem.Of(failure);
        var route = RequestRecorder.RouteOf(context);
        metrics.CountProblem(problem.Kind);
        if (problem.Status == StatusCodes.Status500InternalServerError)
        {
            LogUnexpected(failure, route);
        }
        else if (problem.Status > StatusCodes.Status500InternalServerError)
        {
            LogFailed(route, problem.Status, problem.Detail.ReplaceLineEndings(" "));
        }

        return problem;
    }

    [LoggerMessage(LogLevel.Error, "{Route} failed unexpectedly.")]
    private partial void LogUnexpected(Exception failure, string route);

    [LoggerMessage(LogLevel.Warning, "{Route} failed with {Status}: {Detail}")]
    private partial void LogFailed(string route, int status, string detail);
}
