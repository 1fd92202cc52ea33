using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Routes.Trails;

/// <summary>Trails: endpoints that remember the top nodes of their answers, and connect them.</summary>
internal sealed class TrailsFeature : IFeature
{
    public void AddServices(IServiceCollection services) =>
        services.AddSingleton<ITrailStore, MemoryTrailStore>().AddSingleton<TrailRoutes>();

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        var trails = routes.ServiceProvider.GetRequiredService<TrailRoutes>();
        routes.MapPost("/trails", trails.CreateAsync);
        routes.MapGet("/trails/{id}", trails.DescribeAsync);
        routes.MapDelete("/trails/{id}", trails.DeleteAsync);
        routes.MapMethods("/trails/{id}/sparql", GatewayFeature.Methods, trails.QueryAsync);
        routes.MapMethods("/trails/{id}/associations", GatewayFeature.Methods, trails.AssociateAsync);
    }
}
