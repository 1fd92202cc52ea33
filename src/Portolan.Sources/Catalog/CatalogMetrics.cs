using System.Diagnostics.Metrics;

namespace Portolan.Sources.Catalog;

/// <summary>The catalogues of one source at a moment, over all identities and datasets.</summary>
/// <param name="Age">That of the oldest catalogue, or zero if there is none.</param>
internal sealed record CatalogSummary(int Ready, int Stale, int Building, long Labels, TimeSpan Age);

/// <summary>The instruments of one source's catalogues. No tag tells an identity or a dataset.</summary>
internal sealed class CatalogMetrics(Meter meter, string source)
{
    private readonly KeyValuePair<string, object?> _source = new("source", source);

    private readonly Counter<long> _requests = meter.CreateCounter<long>(
        "portolan.catalog.requests",
        description: "Requests that were sent to build and check catalogues."
    );

    private readonly Histogram<double> _builds = meter.CreateHistogram<double>(
        "portolan.catalog.build.duration",
        "s",
        "The time that a catalogue took to build, or to copy from a replica.",
        advice: new() { HistogramBucketBoundaries = [1, 5, 15, 60, 300, 900, 3600, 14_400] }
    );

    public void CountRequests(int requests) => _requests.Add(requests, _source);

    /// <param name="outcome"><c>ok</c>, <c>failed</c> or <c>cancelled</c>.</param>
    public void RecordBuild(string outcome, TimeSpan duration) =>
        _builds.Record(duration.TotalSeconds, _source, new("outcome", outcome));

    public void Observe(Func<CatalogSummary> summarize)
    {
        Gauge("portolan.catalog.ready", "Catalogues that are current.", () => summarize().Ready);
        Gauge("portolan.catalog.stale", "Catalogues whose store has changed.", () => summarize().Stale);
        Gauge("portolan.catalog.builds.running", "Builds under way.", () => summarize().Building);
        Gauge("portolan.catalog.labels", "Labels in all catalogues.", () => summarize().Labels);
        Gauge(
            "portolan.catalog.age",
            "The age of the oldest catalogue.",
            () => (long)summarize().Age.TotalSeconds,
            unit: "s"
        );
    }

    private void Gauge(string name, string description, Func<long> read, string? unit = null) =>
        meter.CreateObservableGauge(name, () => new Measurement<long>(read(), _source), unit, description);
}
