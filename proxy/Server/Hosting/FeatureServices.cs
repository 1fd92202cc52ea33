using Portolan.Graphs;

namespace Portolan.Proxy.Server.Hosting;

internal static class FeatureServices
{
    /// <summary>A settings class, for a feature whose services depend on it. All are added before any feature runs.</summary>
    public static T Settings<T>(this IServiceCollection services)
        where T : ISettings =>
        (T)services.First(service => service.ServiceType == typeof(T)).ImplementationInstance!;
}
