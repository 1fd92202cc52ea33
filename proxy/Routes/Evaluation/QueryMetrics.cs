using System.Diagnostics.Metrics;
using Portolan.Proxy.Server.Observability;

namespace Portolan.Proxy.Routes.Evaluation;

/// <summary>Counts and times the queries that Portolan evaluates.</summary>
internal sealed class QueryMetrics(IMeterFactory meters)
{
    private readonly Histogram<double> _durations = meters
        .Create(ProxyMetrics.Name)
        .CreateHistogram(
            "portolan.query.duration",
            unit: "s",
            description: "The time to evaluate a query that Portolan answers itself, by reason and outcome.",
            advice: new InstrumentAdvice<double>
            {
                HistogramBucketBoundaries = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 120],
            }
        );

    public void Record(string reason, string outcome, TimeSpan duration) =>
        _durations.Record(duration.TotalSeconds, new("reason", reason), new("outcome", outcome));
}
