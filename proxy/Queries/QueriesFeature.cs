using Portolan.Exploration.Functions;
using Portolan.Proxy.Gateway;
using Portolan.Proxy.Hosting;
using Portolan.Proxy.Sources;

namespace Portolan.Proxy.Queries;

/// <summary>The queries that Portolan evaluates, and does not merely pass.</summary>
internal sealed class QueriesFeature : IFeature
{
    public void AddServices(IServiceCollection services)
    {
        services
            .AddSingleton<QueryAnswerer>()
            .AddSingleton<IQueryHandler>(provider => provider.GetRequiredService<QueryAnswerer>());
        if (
            services.Settings<QuerySettings>().CompleteResults
            && services.Settings<SourceSettings>().Upstreams.Count > 0
        )
        {
            services.AddSingleton<IQueryHandler, ResultCompleter>();
        }
    }
}
