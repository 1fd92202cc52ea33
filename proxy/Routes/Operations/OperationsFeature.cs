using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Server.Hosting;
using Portolan.Proxy.Server.Observability;

namespace Portolan.Proxy.Routes.Operations;

/// <summary>A route for each operation.</summary>
internal sealed class OperationsFeature : IFeature
{
    /// <summary>An operation that needs a document is reached by POST alone.</summary>
    public static string[] MethodsOf(IOperation operation) =>
        operation.Parameters.Any(parameter => parameter is { Kind: ParameterKind.Document, Required: true })
            ? [HttpMethods.Post]
            : [HttpMethods.Get, HttpMethods.Head, HttpMethods.Post];

    public void AddServices(IServiceCollection services) =>
        services
            .AddSingleton(new MemoryAllowance(services.Settings<OverloadSettings>().MemoryBytes))
            .AddSingleton<RequestMemory>()
            .AddSingleton<ExplorationQueue>()
            .AddSingleton<OperationRunner>();

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        var runner = routes.ServiceProvider.GetRequiredService<OperationRunner>();
        Observe(routes.ServiceProvider);
        foreach (var operation in routes.ServiceProvider.GetRequiredService<OperationCatalog>().All)
        {
            routes.MapMethods($"/{operation.Name}", MethodsOf(operation), async context =>
                await runner.RespondAsync(
                    context,
                    operation,
                    await RequestParameters.ReadAsync(context.Request, operation)
                )
            );
        }
    }

    private static void Observe(IServiceProvider services)
    {
        var metrics = services.GetRequiredService<ProxyMetrics>();
        var queue = services.GetRequiredService<ExplorationQueue>();
        var memory = services.GetRequiredService<MemoryAllowance>();
        metrics.Observe("portolan.explorations.running", "Explorations that are running.", () =>
            queue.Running
        );
        metrics.Observe("portolan.explorations.waiting", "Explorations that wait for their turn.", () =>
            queue.Waiting
        );
        metrics.Observe(
            "portolan.exploration.memory",
            "What running explorations hold, by their estimates.",
            () => memory.Held,
            "By"
        );
    }
}
