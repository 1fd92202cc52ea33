using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Server.Access;

/// <summary>The services of access control, and the warning that it is wide open.</summary>
internal sealed partial class AccessFeature : IFeature
{
    public void AddServices(IServiceCollection services) => services.AddSingleton<OriginPolicy>();

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        var services = routes.ServiceProvider;
        var access = services.GetRequiredService<AccessSettings>();
        if (
            access.AllowUpdates
            && !access.ChecksCredentials
            && services.GetRequiredService<HostSettings>().AllowsAnyOrigin
        )
        {
            LogOpenUpdates(services.GetRequiredService<ILogger<AccessFeature>>());
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Updates are open to every client, and to web pages of any origin. Set --update-key-file, or narrow --cors-origin."
    )]
    private static partial void LogOpenUpdates(ILogger logger);
}
