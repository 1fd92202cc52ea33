using System.Diagnostics.Metrics;
using Portolan.Graphs;

namespace Portolan.Proxy.Server.Observability;

/// <summary>Portolan's own instruments. Those of HTTP and the runtime are .NET's.</summary>
internal sealed class ProxyMetrics
{
    /// <summary>The name of Portolan's meter and of its source of traces.</summary>
    public const string Name = "Portolan";

    private readonly Meter _meter;
    private readonly Histogram<double> _durations;
    private readonly Counter<long> _queries;
    private readonly Counter<long> _neighbourHits;
    private readonly Counter<long> _responses;
    private readonly Counter<long> _problems;

    public ProxyMetrics(IMeterFactory meters)
    {
        _meter = meters.Create(Name);
        _durations = _meter.CreateHistogram<double>(
            "portolan.operation.duration",
            "s",
            "The time that an operation took to find its answer.",
            advice: new()
            {
                HistogramBucketBoundaries = [0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300],
            }
        );
        _queries = _meter.CreateCounter<long>(
            "portolan.generated.queries",
            description: "Queries that Portolan wrote and sent."
        );
        _neighbourHits = _meter.CreateCounter<long>(
            "portolan.neighbour.cache.hits",
            description: "Hits of the neighbour cache."
        );
        _responses = _meter.CreateCounter<long>(
            "portolan.response.cache.requests",
            description: "Plain queries, by cache result."
        );
        _problems = _meter.CreateCounter<long>(
            "portolan.problems",
            description: "Problem documents, by type."
        );
    }

    public void Observe(string name, string description, Func<long> read, string? unit = null) =>
        _meter.CreateObservableGauge(name, read, unit, description);

    public void RecordOperation(string operation, string outcome, TimeSpan duration) =>
        _durations.Record(duration.TotalSeconds, new("operation", operation), new("outcome", outcome));

    public void CountSpending(Budget budget)
    {
        _queries.Add(budget.UpstreamRequests);
        _neighbourHits.Add(budget.CacheHits);
    }

    public void CountResponse(string result) =>
        _responses.Add(1, new KeyValuePair<string, object?>("result", result));

    public void CountProblem(string type) =>
        _problems.Add(1, new KeyValuePair<string, object?>("type", type));
}
