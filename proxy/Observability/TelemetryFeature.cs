using System.Diagnostics.Metrics;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Portolan.Graphs;
using Portolan.Proxy.Hosting;

namespace Portolan.Proxy.Observability;

/// <summary>Prometheus metrics at <c>/metrics</c>, and traces if there is a collector to send them to.</summary>
internal sealed class TelemetryFeature : IFeature
{
    public void AddServices(IServiceCollection services)
    {
        var endpoint = services.Settings<ObservabilitySettings>().OtlpEndpoint;
        var telemetry = services
            .AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("portolan").AddEnvironmentVariableDetector())
            .WithMetrics(metrics =>
                metrics
                    .AddMeter(
                        ProxyMetrics.Name,
                        "Microsoft.AspNetCore.Hosting",
                        "System.Net.Http",
                        "System.Runtime"
                    )
                    .AddPrometheusExporter(prometheus =>
                        prometheus.ScrapeResponseCacheDurationMilliseconds = 0
                    )
            );

        // Meters are found by name in the whole process, which may hold other applications.
        services.ConfigureOpenTelemetryMeterProvider(
            (provider, metrics) =>
                metrics.AddView(instrument =>
                    instrument.Meter.Scope is IMeterFactory owner
                    && owner != provider.GetRequiredService<IMeterFactory>()
                        ? MetricStreamConfiguration.Drop
                        : null
                )
        );

        if (
            endpoint is not null
            || Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT") is { Length: > 0 }
        )
        {
            telemetry.WithTracing(traces =>
                traces
                    .AddSource(ProxyMetrics.Name, "System.Net.Http")
                    .AddAspNetCoreInstrumentation(server =>
                    {
                        server.Filter = context =>
                            context.Request.Path.Value is not ("/healthz" or "/readyz" or "/metrics");
                        server.EnrichWithHttpResponse = (span, response) =>
                            span.SetTag("url.path", RequestRecorder.RouteOf(response.HttpContext));
                    })
                    .AddOtlpExporter(exporter => SendTo(exporter, endpoint))
            );
        }
    }

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        var route = routes.MapPrometheusScrapingEndpoint("/metrics").AllowAnonymous();
        if (routes.ServiceProvider.GetRequiredService<ObservabilitySettings>().MetricsPort is { } port)
        {
            route.Add(endpoint => endpoint.RequestDelegate = OnlyOnPort(port, endpoint.RequestDelegate!));
        }
    }

    // RequireHost would go by the Host header, which the client chooses.
    private static RequestDelegate OnlyOnPort(int port, RequestDelegate serve) =>
        context =>
        {
            if (context.Connection.LocalPort != port)
            {
                throw new PortolanException(
                    Fault.NotFound,
                    "Metrics are served on another port (--metrics-port)."
                );
            }

            return serve(context);
        };

    private static void SendTo(OtlpExporterOptions exporter, string? endpoint)
    {
        if (endpoint is not null)
        {
            exporter.Endpoint = new Uri(endpoint);
            exporter.Protocol =
                exporter.Endpoint.AbsolutePath == "/"
                    ? OtlpExportProtocol.Grpc
                    : OtlpExportProtocol.HttpProtobuf;
        }
    }
}
