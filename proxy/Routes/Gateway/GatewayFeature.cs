using Microsoft.Extensions.DependencyInjection.Extensions;
using Portolan.Proxy.Data;
using Portolan.Proxy.Server.Hosting;
using Portolan.Sources.Caching;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary><c>/sparql</c>, and the paths that <c>--forward</c> names.</summary>
internal sealed class GatewayFeature : IFeature
{
    public static string[] Methods { get; } = [HttpMethods.Get, HttpMethods.Head, HttpMethods.Post];

    public void AddServices(IServiceCollection services)
    {
        var capacity = (long)services.Settings<GatewaySettings>().CacheMegabytes << 20;
        services.TryAddKeyedSingleton<ICacheStore>(ServiceKeys.Responses, (_, _) =>
            new MemoryCacheStore(capacity)
        );
        services.AddSingleton(provider => new UpdateWatch(
            provider.GetRequiredKeyedService<ICacheStore>(ServiceKeys.Neighbours)
        ));
        services
            .AddHttpForwarder()
            .AddSingleton<Forwarder>()
            .AddSingleton<ParameterGuard>()
            .AddSingleton<PathForwarder>()
            .AddSingleton<QuerySender>()
            .AddSingleton<ResponseCache>()
            .AddSingleton<ServiceDescription>()
            .AddSingleton<SparqlGateway>()
            .AddSingleton<SparqlRequestReader>()
            .AddSingleton<UpdateGuard>()
            .AddSingleton<UpdateSender>()
            .AddSingleton<UpstreamLinks>();
    }

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        var services = routes.ServiceProvider;
        var gateway = services.GetRequiredService<SparqlGateway>();
        routes.MapMethods("/sparql", Methods, context => gateway.ServeAsync(context));
        if (services.GetRequiredService<SourceSettings>().Upstreams.Count == 0)
        {
            return;
        }

        var paths = services.GetRequiredService<PathForwarder>();
        var prefixes = services.GetRequiredService<GatewaySettings>().ForwardedPaths;
        foreach (var prefix in prefixes.Select(path => path.TrimEnd('/')).Distinct())
        {
            // The proxy's own routes come first.
            routes.Map(prefix + "/{**rest}", context => paths.ServeAsync(context, prefix)).WithOrder(1);
        }
    }
}
