using System.Diagnostics.Metrics;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Access;
using Portolan.Proxy.Catalog;
using Portolan.Proxy.Gateway;
using Portolan.Proxy.Hosting;
using Portolan.Proxy.Observability;
using Portolan.Proxy.Operations;
using Portolan.Proxy.Queries;
using Portolan.Proxy.Settings;
using Portolan.Proxy.Upstreams;
using Portolan.Sources.Catalog;

namespace Portolan.Proxy.Sources.Named;

/// <summary>
/// Gives a named source a container of its own, filled by the features that serve the main one. So it has its own pipeline,
/// budgets, caches and catalogue, and nothing in it can reach another source's credentials.
/// </summary>
internal static class SourceServices
{
    private static readonly IFeature[] Features =
    [
        new CatalogFeature(),
        new GatewayFeature(),
        new MirrorFeature(),
        new OperationsFeature(),
        new QueriesFeature(),
        new SourceFeature(),
        new UpstreamFeature(),
    ];

    // What belongs to the process, whichever source a request reads.
    private static readonly Type[] Shared =
    [
        typeof(ExplorationQueue),
        typeof(ILoggerFactory),
        typeof(IMeterFactory),
        typeof(MemoryAllowance),
        typeof(OperationCatalog),
        typeof(OriginPolicy),
        typeof(ProblemReporter),
        typeof(ProxyMetrics),
        typeof(RequestMemory),
        typeof(TimeProvider),
        typeof(UserActivity),
    ];

    public static ServiceProvider Build(ProxySettings settings, IServiceProvider main)
    {
        var services = new ServiceCollection();
        foreach (var (type, instance) in settings.Instances)
        {
            services.AddSingleton(type, instance);
        }

        services.AddLogging();
        Array.ForEach(Features, feature => feature.AddServices(services));
        ReplicaServices.AddTo(services);
        UpstreamFeature.ObeyCacheControl(services);
        foreach (var type in Shared)
        {
            services.AddSingleton(type, main.GetRequiredService(type));
        }

        return services.BuildServiceProvider();
    }
}
