using System.Diagnostics.Metrics;
using Portolan.Proxy.Server.Hosting;
using Portolan.Proxy.Server.Observability;
using Portolan.Sources.Caching;
using Portolan.Sources.Endpoints;
using Portolan.Sources.Mirrors;

namespace Portolan.Proxy.Data;

/// <summary><c>--mirror</c>.</summary>
internal sealed class MirrorFeature : IFeature
{
    public void AddServices(IServiceCollection services)
    {
        services.AddSingleton<MirroredPredicates>().AddSingleton(OpenMirrors);
        if (services.Settings<MirrorSettings>().Predicates.Count > 0)
        {
            services.AddHostedService<MirrorStarter>();
        }
    }

    private static MirrorSet OpenMirrors(IServiceProvider provider)
    {
        var reader = ActivatorUtilities.CreateInstance<MirrorReader>(
            provider,
            provider.GetRequiredService<EndpointSource>()
        );
        var shared = new MirrorServices(
            reader,
            provider.GetRequiredService<UpdateWatch>(),
            TimeSpan.FromSeconds(provider.GetRequiredService<CacheSettings>().Ttl),
            provider.GetRequiredService<TimeProvider>(),
            provider.GetRequiredService<ILogger<Mirror>>()
        );
        return new MirrorSet(
            provider.GetRequiredService<MirroredPredicates>().Iris,
            provider.GetRequiredService<MirrorSettings>(),
            shared
        );
    }
}

/// <summary>Begins to read the mirrors when the server starts, and reports their sizes and ages.</summary>
internal sealed partial class MirrorStarter(
    MirrorSet mirrors,
    IMeterFactory meters,
    ILogger<MirrorStarter> logger
) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken)
    {
        if (mirrors.Predicates.Count == 0)
        {
            LogUnused(logger);
        }

        mirrors.Start();
        var meter = meters.Create(ProxyMetrics.Name);
        meter.CreateObservableGauge(
            "portolan.mirror.triples",
            () => Measure(copies => copies.Sum(mirror => (double)mirror.Count)),
            description: "The triples held for a mirrored predicate, in all its copies."
        );
        meter.CreateObservableGauge(
            "portolan.mirror.age",
            () => Measure(copies => copies.Max(mirror => mirror.Age?.TotalSeconds) ?? double.NaN),
            unit: "s",
            description: "The age of the oldest copy of a mirrored predicate."
        );
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    [LoggerMessage(LogLevel.Warning, "--mirror has no effect without --upstream, or with --cache-ttl 0.")]
    private static partial void LogUnused(ILogger logger);

    private IEnumerable<Measurement<double>> Measure(Func<IEnumerable<Mirror>, double> measure) =>
        mirrors
            .All.GroupBy(each => each.Predicate, each => each.Mirror)
            .Select(copies => new Measurement<double>(
                measure(copies),
                new KeyValuePair<string, object?>("predicate", copies.Key)
            ));
}
