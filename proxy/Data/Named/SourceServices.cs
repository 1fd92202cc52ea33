using System.Diagnostics.Metrics;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Routes.Catalog;
using Portolan.Proxy.Routes.Evaluation;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Routes.Operations;
using Portolan.Proxy.Server.Access;
using Portolan.Proxy.Server.Hosting;
using Portolan.Proxy.Server.Observability;
using Portolan.Proxy.Settings;
using Portolan.Proxy.Transport;
using Portolan.Sources.Catalog;

namespace Portolan.Proxy.Data.Named;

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
