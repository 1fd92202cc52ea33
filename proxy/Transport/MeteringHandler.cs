using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Net;
using Portolan.Proxy.Server.Observability;

namespace Portolan.Proxy.Transport;

/// <summary>Times the requests to one source's endpoint, up to the start of each reply.</summary>
internal sealed class MeteringHandler(string source, IMeterFactory meters, HttpMessageHandler inner)
    : DelegatingHandler(inner)
{
    private readonly Histogram<double> _durations = meters
        .Create(ProxyMetrics.Name)
        .CreateHistogram<double>(
            "portolan.source.request.duration",
            "s",
            "The time until a source's endpoint began to reply.",
            advice: new()
            {
                HistogramBucketBoundaries = [0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60],
            }
        );

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        var started = Stopwatch.GetTimestamp();
        var outcome = "failed";
        try
        {
            var response = await base.SendAsync(request, cancellationToken);
            outcome = OutcomeOf(response.StatusCode);
            return response;
        }
        catch (OperationCanceledException)
        {
            outcome = "cancelled";
            throw;
        }
        finally
        {
            _durations.Record(
                Stopwatch.GetElapsedTime(started).TotalSeconds,
                new("source", source),
                new("outcome", outcome)
            );
        }
    }

    private static string OutcomeOf(HttpStatusCode status) =>
        status switch
        {
            HttpStatusCode.TooManyRequests => "throttled",
            >= HttpStatusCode.InternalServerError => "failed",
            >= HttpStatusCode.BadRequest => "refused",
            _ => "ok",
        };
}
