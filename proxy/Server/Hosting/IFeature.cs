namespace Portolan.Proxy.Server.Hosting;

/// <summary>A folder's part in the application: its services and its routes.</summary>
/// <remarks>
/// Every <see cref="Graphs.ISettings"/> class is a service, and so are <see cref="TimeProvider"/> and
/// <see cref="Exploration.Operations.OperationCatalog"/>. A CLI verb uses the services without the routes.
/// </remarks>
internal interface IFeature
{
    void AddServices(IServiceCollection services) { }

    void MapRoutes(IEndpointRouteBuilder routes) { }
}
