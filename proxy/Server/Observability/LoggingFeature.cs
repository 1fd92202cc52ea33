using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Server.Observability;

/// <summary>Logs, on standard error, since a CLI verb's standard output is its answer.</summary>
internal sealed class LoggingFeature : IFeature
{
    // Below a warning these log each request's URL, which holds the query and may hold a trail's id.
    private static readonly string[] Libraries = ["Microsoft", "System", "Yarp", "Polly"];

    public void AddServices(IServiceCollection services)
    {
        var settings = services.Settings<ObservabilitySettings>();
        services.AddSingleton<ProxyMetrics>().AddSingleton<ProblemReporter>();
        services.AddLogging(logging =>
        {
            logging.SetMinimumLevel(settings.LogLevel);
            foreach (var library in Libraries)
            {
                logging.AddFilter(
                    library,
                    settings.LogLevel > LogLevel.Warning ? settings.LogLevel : LogLevel.Warning
                );
            }

            // The command line reports a failure to start in a sentence, and the host would add a stack trace.
            logging.AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical);
            logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
            if (settings.LogFormat == LogFormat.Json)
            {
                logging.AddJsonConsole(json =>
                {
                    json.UseUtcTimestamp = true;
                    json.TimestampFormat = "O";
                });
            }
            else
            {
                logging.AddSimpleConsole(text =>
                {
                    text.SingleLine = true;
                    text.TimestampFormat = "HH:mm:ss ";
                });
            }
        });
    }
}
