using Portolan.Graphs;

namespace Portolan.Proxy.Server.Observability;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>What the proxy tells about itself.</summary>
internal sealed class ObservabilitySettings : ISettings
{
    [Setting("log-level", "The least severe messages to log.")]
    public LogLevel LogLevel { get; set; } = LogLevel.Information;

    [Setting("log-format", "Log lines for people, or a JSON object a line.")]
    public LogFormat LogFormat { get; set; } = LogFormat.Text;

    [Setting("access-log", "Log each request's method, route, status and time, but never its query.")]
    public bool AccessLog { get; set; }

    [Setting(
        "otlp-endpoint",
        "Where to send traces: by gRPC, or by HTTP if it has a path. Without it, OTEL_EXPORTER_OTLP_ENDPOINT."
    )]
    public string? OtlpEndpoint { get; set; }

    [Setting(
        "ready-without-upstream",
        "Keep /readyz passing while the endpoint is down, so that cached answers stay reachable."
    )]
    public bool ReadyWithoutUpstream { get; set; }

    [Setting(
        "metrics-port",
        "Serve /metrics only on this port of --urls, so that it can be kept from the public."
    )]
    public int? MetricsPort { get; set; }

    public IEnumerable<string> Validate()
    {
        var isHttpUrl =
            Uri.TryCreate(OtlpEndpoint, UriKind.Absolute, out var url) && url.Scheme is "http" or "https";
        if (OtlpEndpoint is not null && !isHttpUrl)
        {
            yield return "--otlp-endpoint is not an http or https URL.";
        }
    }
}
