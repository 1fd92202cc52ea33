using System.Diagnostics.Metrics;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Portolan.Graphs;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Server.Observability;

/// <summary>Prometheus metrics at <c>/metrics</c>, and traces if there is a collector to send them to.</summary>
internal sealed class TelemetryFeature : IFeature
{
    public void AddServices(IServiceCollection services)
    {
        var endpoint = services.Settings<ObservabilitySettings>().OtlpEndpoint;
        var telemetry = services
            .AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("portolan").AddEnvironmentVariableDetector())
            .WithMetrics(AddMetrics);
        services.ConfigureOpenTelemetryMeterProvider(DropForeignMeters);

        var standardEndpoint = Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT");
        if (endpoint is not null || !string.IsNullOrEmpty(standardEndpoint))
        {
            telemetry.WithTracing(traces => AddTraces(traces, endpoint));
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

    private static void AddMetrics(MeterProviderBuilder metrics)
    {
        metrics.AddMeter(
            ProxyMetrics.Name,
            "Microsoft.AspNetCore.Hosting",
            "System.Net.Http",
            "System.Runtime"
        );
        metrics.AddPrometheusExporter(prometheus => prometheus.ScrapeResponseCacheDurationMilliseconds = 0);
    }

    /// <summary>Meters are found by name in the whole process, which may hold other applications.</summary>
    private static void DropForeignMeters(IServiceProvider services, MeterProviderBuilder metrics)
    {
        metrics.AddView(instrument => IsForeign(instrument.Meter) ? MetricStreamConfiguration.Drop : null);

        bool IsForeign(Meter meter) =>
            meter.Scope is IMeterFactory owner && owner != services.GetRequiredService<IMeterFactory>();
    }

    private static void AddTraces(TracerProviderBuilder traces, string? endpoint)
    {
        traces.AddSource(ProxyMetrics.Name, "System.Net.Http");
        traces.AddAspNetCoreInstrumentation(server =>
        {
            server.Filter = context =>
                context.Request.Path.Value is not ("/healthz" or "/readyz" or "/metrics");
            server.EnrichWithHttpResponse = (span, response) =>
                span.SetTag("url.path", RequestRecorder.RouteOf(response.HttpContext));
        });
        traces.AddOtlpExporter(exporter => SendTo(exporter, endpoint));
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
        if (endpoint is null)
        {
            return;
        }

        exporter.Endpoint = new Uri(endpoint);
        var hasPath = exporter.Endpoint.AbsolutePath != "/";
        exporter.Protocol = hasPath ? OtlpExportProtocol.HttpProtobuf : OtlpExportProtocol.Grpc;
    }
}
